#include "host/params.h"

void params_open(Params *params, Host *host, Pool *pool, Store *store) {
  params->host = host;
  unifier_open(&params->unifier, pool, store);
}

bool param_is_zero(Params *params, Term name) {
  if (params->are_unknown)
    return false;
  Term known = map_get(&params->zeros, name, 0).number;
  if (known == NO_TERM) {
    Term own = resolve_alone(&params->unifier, (Ref){name, 0});
    known = params->host->ask(params->host, "param_is_zero", own);
    map_at(params->unifier.pool, &params->zeros, name, 0)->number = known;
  }
  return known != TERM_NIL;
}

ParamId param_id(Params *params, Term name) {
  uint64_t known = map_get(&params->ids, name, 0).number;
  if (known > 0)
    return (ParamId)known - 1;
  Pool *pool = params->unifier.pool;
  Term own = resolve_alone(&params->unifier, (Ref){name, 0});
  known = map_get(&params->ids, own, 0).number;
  if (known == 0) {
    Term price = params->are_unknown ? own : params->host->ask(params->host, "param_price", own);
    VECTOR_PUSH(pool, params->all, (Param){own, price});
    known = map_at(pool, &params->ids, own, 0)->number = params->all.count;
  }
  map_at(pool, &params->ids, name, 0)->number = known;
  return (ParamId)known - 1;
}
