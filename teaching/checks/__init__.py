"""The checks behind the lessons' exercises: a module for each lesson.

retired/    the checks that only students' old copies of the lessons call
shared/     what more than one file of checks needs

How to read a check
-------------------
A check is a function whose arguments are the student's answers. If it reaches its end, the
reply is "Correct.", with any remark that it returns. The tools below, from teaching.tutor,
stop it with a "Not yet." docs/checks.md says how to write one.

@exercise(blanks, given=, story=)
    Makes the function print its reply. `blanks` says where the ... are that the student
    must fill in. `given` is Python for parts of a right answer: the tutor tries small edits
    on wrong code to find the slip, and may borrow these. With `story`, the first answer is
    a model, which is checked even while the others are blank.
numbers(answer, name, shape=)
    Gives the answer as a float, or an array of that shape, or stops and says why it is not.
expect(answer, right, name, mistakes=, otherwise=)
    Stops unless the answer is within 1% (or `rtol`) of the right value. `mistakes` maps a
    reply to the value that a known mistake gives. `otherwise` is added for any other wrong
    value. `whole=True` also admits the whole number on either side, as for a count.
    `entries` names the parts of an array, for the reply.
expect_function(answer, right, name, arguments=, cases=, mistakes=)
    Does the same for a function, which it calls with each tuple in `cases`. `arguments`
    names them: "t V(N,P) K" is three, of which V has the parts N and P. Each mistake is a
    function, and is named only if it matches in every case. `Special(note, ...)` is a case
    with a note, which may be quoted if it is the first to fail.
nearer(answer, exact=, carried=)
    Picks whichever of the two is nearer the answer. So a second answer may follow from the
    exact first one, or from the student's own, which was accepted but may be a little out.
raise NotYet(reason), and require(passed, fact)
    NotYet gives the whole reply. `require` stops with the fact unless `passed`, and the
    tutor then looks for the slip in the student's code, as it does after `expect`.
SLACK
    A thousandth: the share by which an answer may overstep an exercise's own limit, since
    the student's solver or constants may differ a little from ours.
subclass(answer, base), started(answer, state, t, dt), rate_of(answer, "K")
    For a student's solver class. The first requires that it inherits from `base`, and the
    second makes a solver from it. The third gives a function of (t, state, K), which calls
    set_K and then F.

Where a story is to be turned into a model, any model that is true to the story passes:

tried(model, name, shape=)
    Gives the model back, wrapped so that it gets its own copy of any array, and must return
    numbers of that shape. The shape () is one number.
gives(claim, found, wanted, floor=), and obeys(claim, passed, found)
    Each tests one thing that the story implies, and returns a Fault: a sentence if the model
    fails, and "" if not. `gives` wants a value, to within 1% plus `floor`, which matters
    where the value is zero. `obeys` is for a direction or a range.
follows(faults)
    Stops at the first Fault that is not empty.
solution(rates, start=, tmax=)
    Solves a model from t = 0. It gives the times, and an array with a row for each variable.
settles(answer, right, name, mistakes=)
    Is `expect`, for the number that the student gets from a model that has passed.
"""
