#include "base/table.h"

enum { FIRST_SLOTS = 64, QUADRUPLE_BELOW = 1 << 18, SLOTS_BETWEEN_POLLS = 1 << 16 };

void table_grow(Pool *pool, Table *table) {
  size_t old_slots = table_size(table);
  size_t slots = old_slots == 0 ? FIRST_SLOTS : old_slots * (old_slots < QUADRUPLE_BELOW ? 4 : 2);
  if (slots > INT32_MAX)
    control_fail(pool->control, FAULT_MEMORY);
  Table grown = {pool_borrow(pool, slots * sizeof(TableSlot)), (uint32_t)slots - 1, table->count};
  memset(grown.slots, 0, slots * sizeof(TableSlot));
  for (size_t i = 0; i < old_slots; i++) {
    if (table->slots[i].entry)
      table_place(&grown, table->slots[i].hash, table->slots[i].entry);
    if (i % SLOTS_BETWEEN_POLLS == SLOTS_BETWEEN_POLLS - 1)
      control_poll(pool->control);
  }
  pool_give_back(pool, table->slots, old_slots * sizeof(TableSlot));
  *table = grown;
}

void table_filter(Pool *pool, Table *table, bool (*keeps)(void *entry)) {
  Table kept = {0};
  for (uint32_t i = 0; i < table_size(table); i++) {
    control_tick(pool->control);
    if (table->slots[i].entry && keeps(table->slots[i].entry))
      table_add(pool, &kept, table->slots[i].hash, table->slots[i].entry);
  }
  pool_give_back(pool, table->slots, table_size(table) * sizeof(TableSlot));
  *table = kept;
}
