// Probabilities with names. A query asks the host for each value once. While the values are being
// learnt, the name itself stands where the price would.
#ifndef ABDUCE_PARAMS_H
#define ABDUCE_PARAMS_H

#include "host/host.h"
#include "term/unifier.h"

typedef uint32_t ParamId;
#define NO_PARAM UINT32_MAX

typedef struct {
  Term name;
  Term price; // TERM_NIL for the probability 0
} Param;

typedef struct {
  Host *host;
  Unifier unifier;
  VECTOR(Param) all;
  Map ids;   // one past each, by its name in any store
  Map zeros; // for a chart that ignores costs: whether each is set to 0
  bool are_unknown;
} Params;

void params_open(Params *params, Host *host, Pool *pool, Store *store);
ParamId param_id(Params *params, Term name);
// It need have no value.
bool param_is_zero(Params *params, Term name);

static inline Term param_price(Params *params, Term name) {
  ParamId id = param_id(params, name);
  return params->all.at[id].price;
}

static inline bool price_is_name(Term price) {
  return term_is_compound(price) && term_name(price) != TERM_FLOAT;
}

// Of a clause in a trie. An unknown value counts as 0.
static inline Cost clause_penalty(Params *params, const Clause *clause) {
  if (clause->param == NO_TERM || params->are_unknown)
    return clause->penalty;
  Term price = param_price(params, clause->param);
  return price == TERM_NIL ? COST_INFINITE : clause->penalty + term_number(price);
}

#endif
