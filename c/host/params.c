#include "host/params.h"

void params_open(Params *params, Host *host, Pool *pool, Store *store) {
  params->host = host;
  unifier_open(&params->unifier, pool, store);
}

static Term ask_about(Params *params, const char *topic, Term name) {
  return params->host->ask(params->host, topic, resolve_alone(&params->unifier, (Ref){name, 0}));
}

static Term remembered_reply(Params *params, Map *replies, const char *topic, Term name) {
  Term known = map_get(replies, name, 0).number;
  if (known == NO_TERM) {
    known = ask_about(params, topic, name);
    map_at(params->unifier.pool, replies, name, 0)->number = known;
  }
  return known;
}

bool param_is_zero(Params *params, Term name) {
  return !params->are_unknown && term_name(name) != TERM_TUPLE &&
         remembered_reply(params, &params->zeros, "param_is_zero", name) != TERM_NIL;
}

// The host quotes an atom for a faulty price.
bool param_is_faulty(Params *params, Term name) {
  return !param_is_unknown(params, name) &&
         term_is_atom(remembered_reply(params, &params->prices, "param_quote", name));
}

Term param_price(Params *params, Term name) {
  if (!param_is_unknown(params, name)) {
    Term price = remembered_reply(params, &params->prices, "param_quote", name);
    return term_is_atom(price) ? ask_about(params, "param_price", name) : price;
  }
  ParamId id = param_id(params, name);
  return params->all.at[id];
}

ParamId param_id(Params *params, Term name) {
  uint64_t known = map_get(&params->ids, name, 0).number;
  if (known > 0)
    return (ParamId)known - 1;
  Pool *pool = params->unifier.pool;
  Term own = resolve_alone(&params->unifier, (Ref){name, 0});
  known = map_get(&params->ids, own, 0).number;
  if (known == 0) {
    VECTOR_PUSH(pool, params->all, own);
    known = map_at(pool, &params->ids, own, 0)->number = params->all.count;
  }
  map_at(pool, &params->ids, name, 0)->number = known;
  return (ParamId)known - 1;
}
