// The question is v(Names, Lotteries), and each lottery is v(Rest, Names). The reply is a list of
// v(Room, Members), and each member is v(Name, Value). It may bring new names.
#include "learn/learner.h"

// NO_TERM if it has no parameter.
static Term describe_lottery(Setting *setting, const Lottery *lottery) {
  Term names = TERM_NIL;
  for (uint32_t i = lottery->count; i-- > 0;)
    if (lottery->listed[i].param != NO_PARAM)
      names = store_cons(&setting->store, setting->params.all.at[lottery->listed[i].param], names);
  Term parts[] = {store_float(&setting->store, lottery->rest), names};
  return names == TERM_NIL ? NO_TERM : store_compound(&setting->store, TERM_TUPLE, 2, parts);
}

static Term describe_params(const Learner *learner) {
  Setting *setting = learner->setting;
  Term lists[] = {TERM_NIL, TERM_NIL};
  Map is_listed = {0};
  for (ParamId id = setting->params.all.count; id-- > 0;)
    lists[0] = store_cons(&setting->store, setting->params.all.at[id], lists[0]);
  for (uint32_t i = 0; i < learner->examples.count; i++) {
    const Worlds *worlds = learner->examples.at[i].worlds;
    for (uint32_t j = 0; worlds && j < worlds->lotteries.count; j++) {
      Term lottery = describe_lottery(setting, &worlds->lotteries.at[j]);
      if (lottery != NO_TERM && map_at(setting->pool, &is_listed, lottery, 0)->number++ == 0)
        lists[1] = store_cons(&setting->store, lottery, lists[1]);
    }
  }
  return store_compound(&setting->store, TERM_TUPLE, 2, lists);
}

void learner_find_families(Learner *learner) {
  Setting *setting = learner->setting;
  Term reply = setting->host->ask(setting->host, "families", describe_params(learner));
  uint32_t count = 0;
  for (Term rest = reply; rest != TERM_NIL; rest = term_arg(rest, 1))
    for (Term members = term_arg(term_arg(rest, 0), 1); members != TERM_NIL;
         members = term_arg(members, 1))
      count++;
  learner->values = POOL_ARRAY(setting->pool, double, count);
  learner->family_of = POOL_ARRAY(setting->pool, uint32_t, count);
  for (; reply != TERM_NIL; reply = term_arg(reply, 1)) {
    Family family = {.room = term_number(term_arg(term_arg(reply, 0), 0))};
    for (Term rest = term_arg(term_arg(reply, 0), 1); rest != TERM_NIL; rest = term_arg(rest, 1)) {
      ParamId id = param_id(&setting->params, term_arg(term_arg(rest, 0), 0));
      assert(id < count);
      learner->values[id] = term_number(term_arg(term_arg(rest, 0), 1));
      learner->family_of[id] = learner->families.count;
      VECTOR_PUSH(setting->pool, family.members, id);
    }
    VECTOR_PUSH(setting->pool, learner->families, family);
  }
  assert(count == setting->params.all.count);
}
