// What one query can reach: the predicates that it may assume, and the constraints on it.
// The scope only grows, as call/N brings in more predicates.
#ifndef ABDUCE_SCOPE_H
#define ABDUCE_SCOPE_H

#include "base/map.h"
#include "base/vector.h"
#include "program/program.h"

typedef uint32_t MarkId;

typedef VECTOR(const Predicate *) Predicates;

typedef struct Site {
  const Step *step;
  struct Site *next;
} Site;

// An assumable predicate.
typedef struct {
  MarkId id;
  Term module;
  Site *sites;
  Cost least_price; // of those; 0 if any is computed
  bool annotated;   // by `$`. What a declaration assumes, it can assume again, so needs no reuse.
  bool reused;      // annotated, and also called without annotation
  bool watched;     // by a constraint or a negation
  bool is_non_terminal;
} Mark;

typedef struct {
  Pool *pool;
  VECTOR(const Predicate *) roots;
  VECTOR(const Predicate *) members;
  VECTOR(const Predicate *) constraints;
  Predicates waiting;
  VECTOR(Mark *) marks;
  Map marks_by_name;
  Map facts; // about each member
  uint32_t traits;
  uint32_t proof_traits; // without those of the constraints
  uint32_t scanned;
  uint32_t version;         // moves when what was derived in the smaller scope no longer holds
  bool has_leaves;          // proofs may hold assumptions, or negations that wait for them
  bool marks_all;           // a predicate has a mark even if only clauses out of reach annotate it
  bool may_defend;          // a check negates a goal that can assume
  bool checks_negate_marks; // or one that can see an assumption, so more of those may mend it
  bool checks_run_prolog;   // for more than to compare two terms
  bool has_reuse;
  bool needs_whole_literals; // a reuse would see a list or an argument that edges leave out
  bool reuses_phrases;       // non-terminals too may reuse assumptions
} Scope;

// True if the version has moved.
bool scope_include(Scope *scope, const Predicate *predicate);

// Puts another goal in the place of the first root, and keeps what that has reached. False if what
// has been derived may not hold for it, or if it would have fewer checks in a scope of its own.
bool scope_change_goal(Scope *scope, const Predicate *goal);
void scope_mark_all(Scope *scope);
// An assumption may share no more than its name with a non-terminal, whose reuse of it would need
// real lists. So that is allowed only once one has been made about some words.
void scope_note_assumed_phrase(Scope *scope);

// Of what the step assumes or calls; NULL if that is not assumable.
Mark *scope_mark(const Scope *scope, const Step *step);
bool scope_reaches_assumable(const Scope *scope, const Predicate *predicate);
bool scope_reaches_reuse(const Scope *scope, const Predicate *predicate);

#endif
