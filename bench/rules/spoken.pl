/*  Rules for spoken Japanese in the manner of Den (1994), Figure 3.

    The 86 rules of Den's experiment are unpublished. These are ours, written to
    be of that kind and size: 51 chain rules and 35 others. As in Den's Table 1,
    each thing that a word brings in has a constant for a name.
*/

:- module(spoken_rules, []).
:- use_module(library(abduce)).
:- style_check(-discontiguous).

:- chain_predicate
    s/3, vp/3, marked/3, np/3, depend/1, prag/2, sem/1,
    agent/2, object/2, goal/2, setting/2, source/2,
    writer/1, composer/1, student/1, teacher/1, person/1, animate/1, actor/1,
    shop/1, organisation/1, city/1, place/1, day/1, moment/1,
    book/1, record/1, sheet_music/1, text/1, commodity/1, portable/1, money/1,
    purchase/1, sale/1, trade/1, transfer/1, perusal/1, intend/1, event/1.

% Syntax

s(I, K, E)       :- vp(I, K, E).
vp(I, K, E)      :- marked(I, J, X), vp(J, K, E), depend(d(E, X)).
vp(I, K, E)      :- np(I, J, X), vp(J, K, E), depend(d(E, X)).
marked(I, K, X)  :- np(I, J, X), particle(J, K, X).
depend(d(E, X))  :- prag(p(X), Y), sem(s(X, E, Y)).

% Words

np([soseki|K], K, x1)  :- soseki(x1) $ 1.
np([mozart|K], K, x2)  :- mozart(x2) $ 1.
np([taro|K], K, x3)    :- taro(x3) $ 1.
np([sensei|K], K, x4)  :- sensei(x4) $ 1.
np([maruzen|K], K, x5) :- maruzen(x5) $ 1.
np([kyoto|K], K, x6)   :- kyoto(x6) $ 1.
np([kinou|K], K, x7)   :- yesterday(x7) $ 1.
np([genkin|K], K, x8)  :- cash(x8) $ 1.

vp([katta|K], K, e1)   :- buy(e1) $ 1.
vp([utta|K], K, e2)    :- sell(e2) $ 1.
vp([yonda|K], K, e3)   :- peruse(e3) $ 1.
vp([okutta|K], K, e4)  :- post(e4) $ 1.

particle([ga|K], K, X)   :- ga(X) $ 1.
particle([wo|K], K, X)   :- wo(X) $ 1.
particle([ni|K], K, X)   :- ni(X) $ 1.
particle([de|K], K, X)   :- de(X) $ 1.
particle([kara|K], K, X) :- kara(X) $ 1.

% Pragmatics

prag(p(X), X).
prag(p(X), work(X))  :- writer(X), wrote(X, work(X)) $ 10, novel(work(X)) $ 1.
prag(p(X), work(X))  :- composer(X), wrote(X, work(X)) $ 10, opus(work(X)) $ 1.
prag(p(X), staff(X)) :- shop(X), employs(X, staff(X)) $ 12, clerk(staff(X)) $ 1.
prag(p(X), firm(X))  :- city(X), hosts(X, firm(X)) $ 15, branch(firm(X)) $ 1.

% Semantics

sem(S) :- agent(S, X), ga(X) $ 3.
sem(S) :- object(S, X), wo(X) $ 3.
sem(S) :- goal(S, X), ni(X) $ 5.
sem(S) :- setting(S, X), de(X) $ 5.
sem(S) :- source(S, X), kara(X) $ 7.

agent(s(X, E, Y), X)   :- intend(E), person(Y), agt(E, Y) $ 20.
agent(s(X, E, Y), X)   :- trade(E), organisation(Y), agt(E, Y) $ 25.
object(s(X, E, Y), X)  :- trade(E), commodity(Y), obj(E, Y) $ 2.
object(s(X, E, Y), X)  :- perusal(E), text(Y), obj(E, Y) $ 2.
object(s(X, E, Y), X)  :- post(E), portable(Y), obj(E, Y) $ 3.
goal(s(X, E, Y), X)    :- sale(E), actor(Y), recipient(E, Y) $ 6.
goal(s(X, E, Y), X)    :- post(E), place(Y), destination(E, Y) $ 4.
goal(s(X, E, Y), X)    :- event(E), moment(Y), date(E, Y) $ 2.
setting(s(X, E, Y), X) :- event(E), place(Y), location(E, Y) $ 4.
setting(s(X, E, Y), X) :- trade(E), money(Y), means(E, Y) $ 3.
source(s(X, E, Y), X)  :- purchase(E), actor(Y), seller(E, Y) $ 24.
source(s(X, E, Y), X)  :- post(E), place(Y), origin(E, Y) $ 8.

% Knowledge

writer(X)       :- soseki(X).
composer(X)     :- mozart(X).
student(X)      :- taro(X).
teacher(X)      :- sensei(X).
person(X)       :- writer(X).
person(X)       :- composer(X).
person(X)       :- student(X).
person(X)       :- teacher(X).
person(X)       :- clerk(X).
animate(X)      :- person(X).
actor(X)        :- animate(X).
actor(X)        :- organisation(X).
shop(X)         :- maruzen(X).
organisation(X) :- shop(X).
organisation(X) :- branch(X).
city(X)         :- kyoto(X).
place(X)        :- city(X).
place(X)        :- shop(X).
place(X)        :- branch(X).
day(X)          :- yesterday(X).
moment(X)       :- day(X).
book(X)         :- novel(X).
record(X)       :- opus(X).
text(X)         :- book(X).
text(X)         :- sheet_music(X).
sheet_music(X)  :- opus(X).
commodity(X)    :- book(X).
commodity(X)    :- record(X).
commodity(X)    :- sheet_music(X).
portable(X)     :- commodity(X).
portable(X)     :- money(X).
money(X)        :- cash(X).
purchase(E)     :- buy(E).
sale(E)         :- sell(E).
trade(E)        :- purchase(E).
trade(E)        :- sale(E).
transfer(E)     :- trade(E).
transfer(E)     :- post(E).
perusal(E)      :- peruse(E).
intend(E)       :- transfer(E).
intend(E)       :- perusal(E).
event(E)        :- intend(E).
