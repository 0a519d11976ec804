// Prices with names: the probabilities of `param`, and ground formulas that hold weights. A query
// asks the host for each once. While probabilities are being learnt, the name of one stands where
// its price would.
#ifndef ABDUCE_PARAMS_H
#define ABDUCE_PARAMS_H

#include "host/host.h"
#include "term/unifier.h"

typedef uint32_t ParamId;
#define NO_PARAM UINT32_MAX

typedef struct {
  Host *host;
  Unifier unifier;
  VECTOR(Term) all; // the names that are being learnt
  Map ids;          // one past each of those, by its name in any store
  Map prices;       // of the others
  Map zeros;        // for a chart that ignores costs: whether each has the probability 0
  bool are_unknown;
} Params;

void params_open(Params *params, Host *host, Pool *pool, Store *store);
ParamId param_id(Params *params, Term name);
// It need have no value.
bool param_is_zero(Params *params, Term name);

// TERM_NIL for the probability 0.
Term param_price(Params *params, Term name);

// Such a price has no value, or none that is allowed. To use it would raise an error.
bool param_is_faulty(Params *params, Term name);

// A formula is named by a tuple, and always has a price.
static inline bool param_is_unknown(const Params *params, Term name) {
  return params->are_unknown && term_name(name) != TERM_TUPLE;
}

static inline bool price_is_name(Term price) {
  return term_is_compound(price) && term_name(price) != TERM_FLOAT;
}

static inline bool clause_pays_unknown(const Params *params, const Clause *clause) {
  return clause->param != NO_TERM && param_is_unknown(params, clause->param);
}

// Of a clause in a trie. An unknown value counts as 0.
static inline Cost clause_penalty(Params *params, const Clause *clause) {
  if (clause->param == NO_TERM || param_is_unknown(params, clause->param))
    return clause->penalty;
  Term price = param_price(params, clause->param);
  return price == TERM_NIL ? COST_INFINITE : clause->penalty + term_number(price);
}

#endif
