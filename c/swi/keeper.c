#include "swi/keeper.h"

#include <stdlib.h>

#include "swi/fault.h"

static atomic_size_t bytes_kept;

static void count_bytes(Keeper *keeper) {
  size_t bytes = keeper->session ? keeper->session->control.bytes : 0;
  atomic_fetch_add(&bytes_kept, bytes - keeper->counted_bytes);
  keeper->counted_bytes = bytes;
}

void keeper_empty(Keeper *keeper) {
  if (keeper->session)
    session_free(keeper->session);
  keeper->session = NULL;
}

static int release_keeper(atom_t blob) {
  Keeper *keeper = *(Keeper **)PL_blob_data(blob, NULL, NULL);
  keeper_empty(keeper);
  count_bytes(keeper);
  free(keeper);
  return true;
}

static PL_blob_t keeper_blob = {.magic = PL_BLOB_MAGIC,
                                .flags = PL_BLOB_UNIQUE,
                                .name = "abduce_keeper",
                                .release = release_keeper};

Keeper *keeper_take(term_t blob) {
  void *data;
  PL_blob_t *type;
  if (!PL_get_blob(blob, &data, NULL, &type) || type != &keeper_blob)
    return NULL;
  Keeper *keeper = *(Keeper **)data;
  return atomic_flag_test_and_set(&keeper->is_busy) ? NULL : keeper;
}

void keeper_leave(Keeper *keeper) {
  count_bytes(keeper);
  atomic_flag_clear(&keeper->is_busy);
}

Fault keeper_run(Keeper *keeper, void (*job)(void *)) {
  Fault fault = keeper->session ? session_run(keeper->session, job) : FAULT_MEMORY;
  if (fault != FAULT_NONE)
    keeper_empty(keeper);
  return fault;
}

// '$abduce_keeper'(-Keeper) is det
static foreign_t new_keeper(term_t blob) {
  Keeper *keeper = calloc(1, sizeof *keeper);
  if (!keeper)
    return raise_fault(FAULT_MEMORY);
  atomic_flag_clear(&keeper->is_busy);
  return PL_unify_blob(blob, (void *)&keeper, sizeof(Keeper *), &keeper_blob);
}

// '$abduce_forget'(+Keeper) is det
static foreign_t forget(term_t blob) {
  Keeper *keeper = keeper_take(blob);
  if (keeper) {
    keeper_empty(keeper);
    keeper_leave(keeper);
  }
  return true;
}

// '$abduce_is_kept'(+Keeper) is semidet
static foreign_t is_kept(term_t blob) {
  Keeper *keeper = keeper_take(blob);
  bool has_session = keeper && keeper->session;
  if (keeper)
    keeper_leave(keeper);
  return has_session;
}

static foreign_t kept_bytes(term_t bytes) {
  return PL_unify_int64(bytes, (int64_t)atomic_load(&bytes_kept));
}

void keeper_install(void) {
  DEFINE("$abduce_keeper", 1, new_keeper, 0);
  DEFINE("$abduce_forget", 1, forget, 0);
  DEFINE("$abduce_is_kept", 1, is_kept, 0);
  DEFINE("$abduce_kept_bytes", 1, kept_bytes, 0);
}
