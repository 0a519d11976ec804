#include "worlds/diagram.h"

// If a subtraction leaves less than this share of a flow, the remainder is taken for a rounding
// error.
#define ROUNDING 1e-13

Signal diagram_add(Pool *pool, Diagram *diagram, DiagramNode decision) {
  if (decision.high == decision.low)
    return decision.high;
  Signal added = (Signal)diagram_signals(diagram);
  assert(decision.test < added && decision.high < added && decision.low < added);
  VECTOR_PUSH(pool, diagram->decisions, decision);
  return added;
}

void diagram_set_outcomes(RandomVariable variable, const Wide *probabilities, Wide *weights) {
  Wide later = probabilities[variable.outcomes - 1];
  for (uint32_t outcome = variable.outcomes - 1; outcome-- > 0;) {
    Wide all = wide_plus(later, probabilities[outcome]);
    Signal coin = variable.first_coin + signal_of(outcome);
    weights[coin] = wide_is_zero(all) ? WIDE_ZERO : wide_over(probabilities[outcome], all);
    weights[signal_not(coin)] = wide_is_zero(all) ? WIDE_ONE : wide_over(later, all);
    later = all;
  }
}

void diagram_weigh(const Diagram *diagram, Control *control, Wide *weights) {
  weights[SIGNAL_TRUE] = WIDE_ONE;
  weights[SIGNAL_FALSE] = WIDE_ZERO;
  Wide *weight = weights + signal_of(1 + diagram->coin_count);
  for (uint32_t i = 0; i < diagram->decisions.count; i++, control_tick(control)) {
    DiagramNode node = diagram->decisions.at[i];
    for (Signal sign = 0; sign < 2; sign++)
      *weight++ = wide_plus(wide_times(weights[node.test], weights[node.high ^ sign]),
                            wide_times(weights[signal_not(node.test)], weights[node.low ^ sign]));
  }
}

void diagram_derive(const Diagram *diagram, Control *control, const Wide *weights,
                    Wide *derivatives) {
  for (uint32_t i = diagram->decisions.count; i-- > 0; control_tick(control)) {
    DiagramNode node = diagram->decisions.at[i];
    for (Signal sign = 0; sign < 2; sign++) {
      Wide own = derivatives[signal_of(1 + diagram->coin_count + i) + sign];
      if (wide_is_zero(own))
        continue;
      wide_add(&derivatives[node.test], own, weights[node.high ^ sign]);
      wide_add(&derivatives[node.high ^ sign], own, weights[node.test]);
      wide_add(&derivatives[signal_not(node.test)], own, weights[node.low ^ sign]);
      wide_add(&derivatives[node.low ^ sign], own, weights[signal_not(node.test)]);
    }
  }
}

// A path that skips a coin does not depend on it, so its flow splits as the coin does.
void diagram_share_flow(RandomVariable variable, const Wide *weights, const Wide *derivatives,
                        double least, double *shares) {
  double arriving = least;
  for (uint32_t outcome = 0; outcome + 1 < variable.outcomes; outcome++) {
    Signal coin = variable.first_coin + signal_of(outcome);
    double heads = wide_value(wide_times(weights[coin], derivatives[coin]));
    double tails = wide_value(wide_times(weights[signal_not(coin)], derivatives[signal_not(coin)]));
    double skipping = arriving - heads - tails > ROUNDING * arriving ? arriving - heads - tails : 0;
    shares[outcome] = heads + skipping * wide_value(weights[coin]);
    arriving = tails + skipping * wide_value(weights[signal_not(coin)]);
  }
  shares[variable.outcomes - 1] = arriving;
}
