// Pending disequalities, in a normal form so that edges which carry them can be shared.
#include "chart/deduce.h"

bool difs_hold(Chart *chart) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < chart->difs.count; i++) {
    Dif dif = chart->difs.at[i];
    Likeness likeness = unifier_compare(&chart->unifier, dif.left, dif.right);
    if (likeness == TERMS_IDENTICAL)
      return false;
    if (likeness == TERMS_UNIFIABLE)
      chart->difs.at[kept++] = dif;
  }
  chart->difs.count = kept;
  return true;
}

Term difs_resolve(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < chart->difs.count; i++) {
    Term pair = resolve_dif(unifier, chart->difs.at[i].left, chart->difs.at[i].right);
    if (pair != NO_TERM)
      cell_insert(unifier, base, pair);
  }
  return cells_close(unifier, TERM_TUPLE, base);
}
