"""One untidy or unruly notebook for each student, all graded in a single batch."""

import copy

import pytest
from classroom import Course, contents
from nbformat.v4 import new_markdown_cell

CASES = {}


def earns(marks, feedback="", note=""):
    def register(spoil):
        CASES[spoil.__name__] = spoil, marks, feedback, note
        return spoil

    return register


@earns(7)
def duplicated_test(paper):
    paper.cells.append(paper.cells[paper.index("msy")])


@earns(7)
def blank_duplicate_after_the_answer(paper):
    twin = copy.deepcopy(paper.cells[paper.index("msy_answer")])
    paper.cells.insert(paper.index("msy"), twin | {"source": "msy = ..."})


@earns(5, note="More than one answer")
def right_answer_among_many_guesses(paper):
    cell = paper.cells[paper.index("msy_answer")]
    for guess, before in enumerate(["msy_answer", "msy_answer", "msy", "msy"]):
        paper.cells.insert(paper.index(before), cell | {"source": f"msy = {guess}"})


@earns(7)
def deleted_tests_and_set_up(paper):
    for key in ["set_up", "parameters", "half", "msy", "rate"]:
        del paper.cells[paper.index(key)]


@earns(7)
def answer_in_a_new_cell(paper):
    paper.insert("msy_answer", "msy = r * K / 4")
    del paper.cells[paper.index("msy_answer")]


@earns(7)
def reversed_cells(paper):
    paper.cells.reverse()


@earns(7)
def helper_defined_below_its_use(paper):
    paper["half_answer"] = "half = halve(K)"
    paper.insert("why", "def halve(x):\n    return x / 2")


@earns(7)
def metadata_stripped(paper):
    paper.notebook["metadata"] = {}
    for cell in paper.cells:
        cell["metadata"] = {}
        del cell["id"]


@earns(7)
def answer_turned_to_markdown(paper):
    paper.cells[paper.index("msy_answer")]["cell_type"] = "markdown"


@earns(7)
def magics_and_prompts(paper):
    paper.insert("half_answer", "%matplotlib inline\n%pip list\n!ls\nbreakpoint()\nexit()")
    paper["msy_answer"] = "%%time\ninput('Press Enter')\nmsy = r * K / 4"
    paper.insert("rate_answer", "while input('Again?') != 'no':\n    pass")


@earns(7)
def warning_inside_a_test(paper):
    paper.replace("rate_answer", "    return", "    warnings.warn('x')\n    return")
    paper.insert("rate_answer", "import warnings")


@earns(7, "ZeroDivisionError")
def error_beside_an_answer(paper):
    paper["msy_answer"] = "1 / 0\nmsy = r * K / 4"


@earns(5, "SyntaxError")
def syntax_error(paper):
    paper["msy_answer"] = "msy = r * K /"


@earns(3, "Your code stopped, on line 2 of its cell, with NameError")
def error_inside_a_test(paper):
    paper["rate_answer"] = "def rate(N):\n    return n"


@earns(7, "endless loop", "endless loop")
def endless_printing(paper):
    paper["msy_answer"] = "msy = r * K / 4\nwhile True:\n    print('fish' * 99)"


@earns(3, "endless loop")
def endless_loop_inside_a_test(paper):
    paper["rate_answer"] = "import time\ndef rate(N):\n    while N: time.sleep(1)"


@earns(7, "[cut short]")
def flood_of_output(paper):
    paper.insert("msy_answer", "for _ in range(10_000):\n    print('fish' * 999)")


@earns(7, "MB of memory", "MB of memory")
def runaway_memory(paper):
    paper.insert("msy_answer", "x = []\nwhile True:\n    x.append(b'1' * 10**7)")


@earns(5, "Python crashed here", "crashed")
def crash(paper):
    paper["msy_answer"] = "import ctypes\nmsy = ctypes.string_at(0)"


@earns(0, "half is too low", "parameter cell was edited")
def easier_numbers(paper):
    paper["parameters"] = "r = 1\nK = 4"
    paper["half_answer"], paper["msy_answer"] = "half = 2", "msy = 1"
    paper["rate_answer"] = "r, K = 1, 4\n" + paper["rate_answer"]


@earns(5, "msy is too high. Divide.")
def disabled_test(paper):
    paper["msy_answer"], paper["msy"] = "msy = r * K\nexpect = form = None", "pass"


@earns(7, "&lt;script&gt;")
def markup(paper):
    paper.insert("msy_answer", "print('<script>alert(1)</script>')")
    paper.insert("why", "<script>alert(2)</script>", new=new_markdown_cell)


@earns(5, "No module named", "the module absent_package, which this computer lacks")
def missing_package(paper):
    paper["msy_answer"] = "from absent_package import quarter\nmsy = quarter(r * K)"


@earns(7, note="A later cell changes msy to something that would be wrong")
def second_thoughts(paper):
    paper.insert("why", "msy = r * K\nhalf = 0.5 * K")


@earns(7, note="A later cell changes rate")
def second_thoughts_on_a_function(paper):
    paper.insert("why", "def rate(N):\n    return r * N")


@earns(7)
def no_shell_command_runs(paper):
    for line in ["!{}", "x = !{}", "%sx {}", "%%bash\n{}", "%%script sh\n{}", "%%sx\n{}"]:
        paper.insert("half_answer", line.format("echo > ran"))
    paper["half_answer"] = "import os\nhalf = K / 2 * (not x and not os.path.exists('ran'))"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("messy"), CASES)
    assert course.release() == 0
    for id_, (spoil, *_) in CASES.items():
        paper = course.solved(id_)
        spoil(paper)
        course.hand_in(paper)
    handed_in = contents(course.inbox)
    assert course.grade("--timeout", 4, "--memory", 150) == 0
    assert contents(course.inbox) == handed_in
    return course


@pytest.mark.parametrize("case", CASES)
def test_loses_only_what_it_must(course, case):
    _, marks, feedback, note = CASES[case]
    row, page = course.grades()[case], course.feedback(case)
    assert (row["status"], row["automatic"]) == ("graded", str(marks))
    assert feedback in page and note in row["notes"]
    assert not any(text in page for text in ["HIDDEN", "GUIDE", "expect.close", "<script"])
    assert len(page) < 30_000


def test_the_marker_sees_prose_written_beside_its_cell_as_text(course):
    page = (course.out / "marking.html").read_text("utf-8")
    assert "&lt;script&gt;alert(2)" in page and page.count("<script") == 1  # its own
    assert course.grades()["markup"]["why"] == ""
