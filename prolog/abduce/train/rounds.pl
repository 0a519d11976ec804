:- module(abduce_train_rounds,
          [ trained/5                   % +Examples, +Regimen, +Settings, -Pairs, -Errors
          ]).
:- set_module(base(system)).
:- use_module('../source/weights', [weight_value/2]).
:- use_module(margins, [fitted/6, must_have_costs/2]).
:- use_module(readings, [lesson/3, readings/5]).
:- use_module(shelf, [clear_shelf/1, new_shelf/2]).
:- use_module(workers, [in_threads/2]).
:- use_module(library(apply), [foldl/4, foldl/6, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc),
              [assoc_to_keys/2, assoc_to_list/2, empty_assoc/1, gen_assoc/3, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> Training by cutting planes

Each round finds the cheapest right and wrong readings of every example, and
fits the weights to all the wrong ones so far. This is a structural support
vector machine with latent variables (Yu and Joachims 2009). When a round finds
nothing new, and an example is still not met, the margin narrows and hardens.
All examples of a round see the same weights, so threads change nothing.
*/

%!  trained(+Examples:list(compound), +Regimen:compound, +Settings:dict, -Pairs:list(pair),
%!          -Errors:nonneg) is det.
%
%   Regimen is regimen(Rounds, Fixed). Pairs are the weights of the last round
%   with the fewest Errors.

trained(Examples, Regimen, Settings, Pairs, Errors) :-
    findall(contest(none, []), member(_, Examples), Contests),
    empty_assoc(None),
    length(Examples, Count),
    get_dict(memory_limit, Settings, Limit),
    Bytes is min(Limit // (4*max(1, Count)), 1<<30),
    findall(Shelf, ( member(_, Examples), new_shelf(Bytes, Shelf) ), Shelves),
    maplist(lesson, Examples, Shelves, Lessons),
    call_cleanup(once(rounds(0, task(Lessons, Regimen, Settings), 0, Contests, None-None, inf-None, Errors-Weights)),
                 maplist(clear_shelf, Shelves)),
    assoc_to_list(Weights, Pairs).

rounds(Done, Task, Level, Contests0, Before-Wanted, Best0, Best) :-
    Task = task(Lessons, regimen(Most, Fixed), Settings),
    Margin is 0.25**Level,
    allowed_step(20, Before, Wanted, all_readings(Lessons, Contests0, Margin, Settings), Known, Readings),
    foldl(add_names, Readings, Known, Weights0),
    include(is_unmet, Readings, Unmet),
    length(Unmet, Errors),
    report(Settings, Done, Errors),
    Best0 = Fewest-_,
    ( Errors =< Fewest -> Best1 = Errors-Weights0 ; Best1 = Best0 ),
    foldl(add_rival, Readings, Contests0, Contests1, false, HasNews),
    ( HasNews == true -> Next = Level, Sweeps = 50 ; Next is Level+1, Sweeps = 1000 ),
    (   ( Done >= Most ; Next > 14 ; Errors-HasNews == 0-false )
    ->  Best = Best1
    ;   free_weights(Weights0, Fixed, Start),
        Narrower is 0.25**Next,
        Softness is 0.0625**Next,
        fitted(Contests1, Start, Weights0, stage(Narrower, Softness, Sweeps), Contests, Weights),
        Later is Done+1,
        rounds(Later, Task, Next, Contests, Weights0-Weights, Best1, Best)
    ).

% A step that makes some cost negative or undefined, or some probability above 1, is halved. At last it is none.
allowed_step(Tries, Before, Wanted, Read, Weights, Readings) :-
    catch(call(Read, Wanted, Readings), error(Formal, Context), true),
    (   var(Formal)
    ->  Weights = Wanted
    ;   Wanted \== Before,
        memberchk(Formal, [ domain_error(probability, _), domain_error(finite_non_negative_cost, _),
                            evaluation_error(_) ])
    ->  ( Tries > 0 -> halfway(Before, Wanted, Nearer) ; Nearer = Before ),
        Fewer is Tries-1,
        allowed_step(Fewer, Before, Nearer, Read, Weights, Readings)
    ;   throw(error(Formal, Context))
    ).

halfway(From, To, Between) :-
    findall(Name-Mean, ( gen_assoc(Name, From, Old), get_assoc(Name, To, New), Mean is Old + (New-Old)/2 ), Pairs),
    list_to_assoc(Pairs, Between).

% A search may end before it reaches an old rival.
all_readings(Lessons, Contests, Margin, Settings, Weights, Readings) :-
    must_have_costs(Contests, Weights),
    get_dict(threads, Settings, Threads),
    put_dict(_{threads: 1, progress: false}, Settings, Plain),
    maplist(job(Weights, Margin, Plain), Lessons, Jobs),
    (   Threads > 1
    ->  in_threads(Threads, Jobs)
    ;   maplist(call, Jobs)
    ),
    maplist(arg(5), Jobs, Readings).

job(Weights, Margin, Settings, Lesson, timely_readings(Lesson, Weights, Margin, Settings, _)).

:- public timely_readings/5.

% The time limit is for the whole of training.
timely_readings(Lesson, Weights, Margin, Settings, Readings) :-
    (   get_dict(deadline, Settings, none)
    ->  readings(Lesson, Weights, Margin, Settings, Readings)
    ;   seconds_left(Settings, Seconds),
        put_dict(time_limit, Settings, Seconds, Later),
        catch(readings(Lesson, Weights, Margin, Later, Readings), error(Formal, Context),
              ( seconds_left(Settings, _), throw(error(Formal, Context)) )),
        seconds_left(Settings, _)
    ).

seconds_left(Settings, Seconds) :-
    get_dict(deadline, Settings, Deadline),
    get_time(Now),
    Seconds is Deadline-Now,
    ( Seconds > 0 -> true ; throw(time_limit_exceeded) ).

is_unmet(readings(_, _, false, _)).

add_names(readings(_, _, _, Names), Before, After) :-
    foldl(add_name, Names, Before, After).

add_name(Name, Before, After) :-
    (   get_assoc(Name, Before, _)
    ->  After = Before
    ;   weight_value(Name, Weight),
        put_assoc(Name, Before, Weight, After)
    ).

add_rival(readings(Right, Wrong, _, _), contest(_, Rivals), contest(Right, More), Before, HasNews) :-
    (   Wrong = reading(_, Constant, Formulas),
        \+ ( member(reading(_, Other, Formulas)-_, Rivals), Other =< Constant + 1.0e-6 )
    ->  More = [Wrong-0.0|Rivals],
        HasNews = true
    ;   More = Rivals,
        HasNews = Before
    ).

free_weights(Weights, Fixed, Start) :-
    assoc_to_keys(Weights, Names),
    ord_subtract(Names, Fixed, Free),
    findall(Name-Weight, ( member(Name, Free), weight_value(Name, Weight) ), Start).

report(Settings, Round, Errors) :-
    (   get_dict(progress, Settings, true)
    ->  print_message(informational, abduce(training(Round, Errors)))
    ;   true
    ).
