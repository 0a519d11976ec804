#include "ground/workspace.h"

#include <stdalign.h>
#include <string.h>

enum { SMALLEST_BLOCK = 1 << 13, LARGEST_SHARED_BLOCK = 1 << 20, CLEARED_AT_ONCE = 1 << 16 };
enum { WORK_BETWEEN_POLLS = 1 << 14 };

// Blocks after the top one have been released, and wait to be used again.
struct MemoryBlock {
  MemoryBlock *next;
  size_t size;
  size_t dirty; // bytes from here on are still zero
  max_align_t data[];
};

GroundOutcome ground_attempt(Workspace *space, GroundJob job, void *argument) {
  jmp_buf escape;
  jmp_buf *const outer = space->escape;
  space->escape = &escape;
  if (setjmp(escape) == 0) {
    job(argument);
    space->outcome = GROUND_FINISHED;
  }
  space->escape = outer;
  return space->outcome;
}

void ground_escape(Workspace *space, GroundOutcome outcome) {
  space->outcome = outcome;
  longjmp(*space->escape, 1);
}

// The first call only starts the meter, so that a tiny problem is always solved.
void ground_poll(Workspace *space) {
  const bool started = space->next_poll != 0;
  space->next_poll = space->work + WORK_BETWEEN_POLLS;
  if (started && space->host->should_stop(space->host->context))
    ground_escape(space, GROUND_STOPPED);
}

static MemoryBlock *unlink_spare_block(MemoryBlock *top, size_t bytes) {
  for (MemoryBlock *before = top; before && before->next; before = before->next) {
    MemoryBlock *spare = before->next;
    if (spare->size >= bytes) {
      before->next = spare->next;
      return spare;
    }
  }
  return NULL;
}

static MemoryBlock *new_block(Workspace *space, size_t bytes) {
  size_t size = space->top.block ? 2 * space->top.block->size : SMALLEST_BLOCK;
  if (size > LARGEST_SHARED_BLOCK)
    size = LARGEST_SHARED_BLOCK;
  // In steps, so that a run of slightly growing requests can use the same block.
  while (size < bytes)
    size += size / 4;
  MemoryBlock *block = space->host->allocate(space->host->context, sizeof(MemoryBlock) + size);
  if (!block)
    ground_escape(space, GROUND_OUT_OF_MEMORY);
  block->size = size;
  return block;
}

static void push_block(Workspace *space, size_t bytes) {
  MemoryBlock *top = space->top.block;
  MemoryBlock *block = unlink_spare_block(top, bytes);
  if (!block)
    block = new_block(space, bytes);
  if (top) {
    block->next = top->next;
    top->next = block;
  }
  space->top = (MemoryMark){block, 0};
}

void *ground_take(Workspace *space, size_t count, size_t size) {
  if (count > SIZE_MAX / 4 / size)
    ground_escape(space, GROUND_OUT_OF_MEMORY);
  const size_t bytes = (count * size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
  if (!space->top.block || space->top.block->size - space->top.used < bytes)
    push_block(space, bytes);
  MemoryBlock *block = space->top.block;
  const size_t start = space->top.used;
  const size_t end = start + bytes;
  char *memory = (char *)block->data + start;
  const size_t dirty_end = block->dirty < end ? block->dirty : end;
  if (block->dirty < end)
    block->dirty = end;
  space->top.used = end;
  if (dirty_end > start)
    ground_clear(space, memory, dirty_end - start);
  return memory;
}

void ground_clear(Workspace *space, void *memory, size_t bytes) {
  for (size_t done = 0; done < bytes; done += CLEARED_AT_ONCE) {
    const size_t piece = bytes - done < CLEARED_AT_ONCE ? bytes - done : CLEARED_AT_ONCE;
    memset((char *)memory + done, 0, piece);
    ground_spend(space, piece / 32);
  }
}

MemoryMark ground_mark(Workspace *space) {
  if (!space->top.block)
    push_block(space, 0);
  return space->top;
}

void ground_release(Workspace *space, MemoryMark mark) { space->top = mark; }
