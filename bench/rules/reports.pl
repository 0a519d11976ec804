/*  "Taro thinks that Hanako thinks that ...", in Japanese.

    The honorific rule is tried first. It is ruled out by its subject, which
    follows the reported clause, so a backtracking generator makes that clause
    twice at every level.
*/

:- module(report_rules, []).
:- use_module(library(abduce)).

:- chain_predicate s//1, pp//1, verb//2, verb//4, p//2, np//2.

s(Meaning) --> pp(to(Report)), np(Who, honoured), [ga], verb(Meaning, honorific, Who, Report).
s(Meaning) --> pp(to(Report)), np(Who, _), [ga], verb(Meaning, plain, Who, Report).
s(Meaning) --> np(Who, _), [ga], verb(Meaning, Who).

pp(Meaning) --> s(Report), p(Meaning, Report).

p(to(Report), Report) --> [to].

verb(think(Who, Report), honorific, Who, Report) --> [omowareru].
verb(think(Who, Report), plain, Who, Report)     --> [omou].

verb(come(Who), Who) --> [kuru].

np(teacher, honoured) --> [sensei].
np(taro, ordinary)    --> [taro].
np(hanako, ordinary)  --> [hanako].
