% `swipl -O tabled.pl GRAMMAR TEXT` prints yes or no. See README.md for the grammar's format.
% A nonterminal becomes a predicate over two positions. Only the recursive ones are tabled.

:- use_module(library(main)).
:- use_module(library(ugraphs)).
:- initialization(main, main).
:- dynamic g/1, t/1, r/1, code/3.

main([GrammarPath, TextPath]) :-
    set_prolog_flag(stack_limit, 16_000_000_000),
    set_prolog_flag(table_space, 16_000_000_000),
    read_grammar(GrammarPath),
    table_recursive_nonterminals,
    forall(r([Left|Right]), assert_rule(Left, Right)),
    read_file_to_codes(TextPath, Codes, [encoding(utf8)]),
    foldl(assert_code, Codes, 0, Length),
    g([_, Start]),
    goal(Start, 0, Length, Goal),
    (   call(Goal)
    ->  writeln(yes)
    ;   writeln(no)
    ).

read_grammar(Path) :-
    read_file_to_string(Path, Text, []),
    string_lines(Text, Lines),
    maplist(assert_line, Lines).

assert_line(Line) :-
    split_string(Line, " ", "", [Kind|Fields]),
    maplist(number_string, Numbers, Fields),
    atom_string(Name, Kind),
    Fact =.. [Name, Numbers],
    assertz(Fact).

table_recursive_nonterminals :-
    findall(Left-Used, (r([Left|Right]), member(Used, Right)), Edges),
    vertices_edges_to_ugraph([], Edges, Graph),
    transitive_closure(Graph, Closure),
    forall(( member(Symbol-Reached, Closure), memberchk(Symbol, Reached) ),
           ( predicate(Symbol, Name), table(Name/2) )).

assert_rule(Left, Right) :-
    goal(Left, From, To, Head),
    body(Right, From, To, Body),
    assertz((Head :- Body)).

body([], Position, Position, true).
body([Symbol|Symbols], From, To, (Goal, Goals)) :-
    goal(Symbol, From, Middle, Goal),
    body(Symbols, Middle, To, Goals).

goal(Symbol, From, To, Goal) :-
    (   t([Symbol, Code, Code])
    ->  Goal = code(From, Code, To)
    ;   t([Symbol, First, Last])
    ->  Goal = (code(From, Code, To), Code >= First, Code =< Last)
    ;   predicate(Symbol, Name),
        Goal =.. [Name, From, To]
    ).

predicate(Symbol, Name) :-
    atom_concat(n, Symbol, Name).

assert_code(Code, From, To) :-
    To is From + 1,
    assertz(code(From, Code, To)).
