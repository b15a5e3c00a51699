"""From Moodle's or Canvas's download to what they take back, by the rules in their source."""

import os
import zipfile
from pathlib import Path

import nbformat
import pytest

from tests.worksheets import class_sheet, read_table, sheets

WORKSHEET = """Identifier,Full name,Email address,Status,Grade,Maximum grade,Grade can be changed,\
Last modified (submission),Last modified (grade),Feedback comments
Participant 501,Student A,a@example.org,Submitted,,3.00,Yes,-,-,"Keep it up.
- twice"
Participant 502,Student B,b@example.org,Submitted,2.00,3.00,Yes,-,"Monday, 1 June 2026, 9:00 AM",
Participant 503,Student C,c@example.org,No submission,,3.00,Yes,-,-,
"""
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section
Points Possible,,,,
"One, A",11,S1,a@example.org,Mon
"Two, B",12,S2,b@example.org,Mon
"""
PARTICIPANTS = "name,Email address\n" + "".join(f"Student {c},{c}@example.org\n" for c in "ABC")


@pytest.fixture
def solved(brownlib):
    """Assign to a roster, and return each student's class.ipynb with the right answers."""

    def solved(roster):
        Path("roster.csv").write_text(roster, "utf-8")
        options = "--seed", 1, "--tasks", "trend,naive", "--out", "."
        assert brownlib("assign", "--roster", "roster.csv", *options).code == 0
        pairs = zip("abc", sheets("."), strict=False)
        return [class_sheet(".", f"{c}@example.org", own.right).solve() for c, own in pairs]

    return solved


def feedback():
    with zipfile.ZipFile("out/feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def moodles_participant(path):
    """The first part with four pieces between underscores has it in second place."""
    pieces = next(p for p in (part.split("_", 4) for part in path.split("/")) if len(p) >= 4)
    assert pieces[2:4] == ["assignsubmission", "file"]
    return int(pieces[1])


def folder(name, number):
    return f"in/Student {name}_{number}_assignsubmission_file"


@pytest.mark.parametrize("joint", ["/", "_/", "_"], ids=["4.1", "3.1", "without folders"])
@pytest.mark.parametrize("roster", [WORKSHEET, PARTICIPANTS], ids=["worksheet", "participants"])
def test_moodle_gets_feedback_for_those_who_handed_in(solved, mark, roster, joint):
    a, b, _ = solved(roster)
    a.run().save(f"{folder('A', 501)}{joint}class.ipynb")
    b.type(holt_mae=99).save(f"{folder('B', 502)}{joint}my_1_2_class.ipynb")
    assert [(row.status, row.points) for row in mark()[:2]] == [("marked", "3"), ("marked", "2")]
    pages = {moodles_participant(path): page for path, page in feedback().items()}
    assert pages.keys() == {501, 502}
    assert "for Student A" in pages[501] and "2 of 3" in pages[502]
    assert "student_id" not in Path("out/written.html").read_text("utf-8")


def test_the_grading_worksheet_goes_back_with_only_the_new_grades(solved, mark):
    solved(WORKSHEET)[0].save(f"{folder('A', 501)}/class.ipynb")
    mark()
    expected = read_table("roster.csv")[:1].assign(Grade="3")
    assert read_table("out/moodle.csv").equals(expected)


def test_a_german_worksheet_and_a_second_groups(solved, brownlib):
    header = "ID,Vollständiger Name,E-Mail,Status,Bewertung,Bestwertung,Änderbar,Zuletzt geändert\n"
    row = 'Teilnehmer/in{},Student {},{}@example.org,Abgegeben,,"100,00",Ja,-\n'
    solved(header + row.format(7, "A", "a"))
    a, b = solved(header + row.format(8, "B", "b"))
    a.save(f"{folder('A', 7)}/class.ipynb")
    b.save("in/by mail.ipynb")
    run = brownlib("mark", "in", "--key", "key", "--tasks", "trend=0.5", "--out", "out")
    assert "maximum grade of 100,00. Set it to 0.5" in run.out
    grades = read_table("out/moodle.csv").set_index("ID")["Bewertung"].to_dict()
    assert grades == {"Teilnehmer/in7": "0,5", "Teilnehmer/in8": "0,5"}
    assert sorted(map(moodles_participant, feedback())) == [7, 8]


@pytest.mark.parametrize("names", ["AB", "XY"], ids=["named", "by their numbers alone"])
def test_a_sheet_in_a_classmates_folder_is_flagged_and_not_imported(solved, mark, names):
    a, *_ = solved(WORKSHEET)
    a.save(f"{folder(names[1], 502)}/class.ipynb")
    Path(folder(names[0], 501)).mkdir()
    Path(folder(names[0], 501), "work.pdf").write_text("%PDF")
    owner, sender, _ = mark()
    assert (owner.status, sender.status) == ("check", "unreadable")
    assert "under the name of Student B" in owner.notes
    assert read_table("out/moodle.csv").empty and read_table("out/import.csv").empty
    assert [moodles_participant(path) for path in feedback()] == [502]
    assert "Student A" not in str(feedback())

    Path(folder(names[1], 502), "class.ipynb").rename("in/Student A.ipynb")
    mark()
    assert read_table("out/moodle.csv")["Grade"].tolist() == ["3"]


def test_a_sheet_from_somebody_who_is_not_on_the_roster_is_not_imported(solved, mark):
    for sheet, name, number in zip(solved(PARTICIPANTS), "ABZ", (1, 2, 9), strict=True):
        sheet.save(f"{folder(name, number)}/class.ipynb")
    assert "Student Z" in mark()[2].notes
    assert read_table("out/import.csv")["student"].tolist() == ["Student A", "Student B"]
    assert sorted(map(moodles_participant, feedback())) == [1, 2]


def test_a_classmates_run_with_ones_own_id_is_flagged(solved, mark):
    solved(PARTICIPANTS)[0].run().replace("a@example.org", "b@example.org").save("in/x.ipynb")
    first, second, _ = mark()
    assert (first.status, second.status, second.points) == ("missing", "check", "0")
    assert "holds the series of Student A" in second.notes


def test_a_sheet_with_no_id_tells_its_sender_why(solved, mark):
    solved(PARTICIPANTS)[0].replace("a@example.org", "").save(f"{folder('A', 1)}/class.ipynb")
    assert mark()[0].status == "unreadable"
    assert "student_id is not filled in" in str(feedback())


def test_canvas_gets_a_file_of_the_kind_that_it_was_given(solved, mark):
    a, b = solved(CANVAS)
    a.save("in/onea_LATE_11_9001_class_2.ipynb")
    with zipfile.ZipFile("in/twob_12_9002_work.zip", "w") as archive:
        archive.writestr("class.ipynb", b.to_bytes())
    mark()
    files = feedback()
    # Canvas takes the first two numbers between underscores for the user and the attachment.
    numbers = [[part for part in name.split("_") if part.isdecimal()] for name in files]
    assert numbers == [["11", "9001"], ["12", "9002"]]
    notebook, page = files.values()
    nbformat.validate(notebook := nbformat.reads(notebook, 4))
    assert "3 of 3" in notebook.cells[0].source
    assert page.startswith("<!DOCTYPE html>")


def test_a_latecomer_whom_moodle_would_not_find_is_named_and_left_out(solved, brownlib):
    solved(PARTICIPANTS)
    Path("late.csv").write_text("name,e-mail\nLate,\nLater,later@example.org")
    assert '"Late". They type' in brownlib("assign", "--roster", "late.csv", "--out", ".").out
    run = brownlib("mark", "students", "--key", "key", "--out", "out")
    assert 'left out of import.csv, with no "Email address": "Late"' in run.out
    assert read_table("out/import.csv")["Email address"].tolist()[-2:] == [
        "C@example.org",
        "later@example.org",
    ]


def test_a_grade_that_was_raised_in_moodle_is_not_lowered(solved, brownlib):
    _, b, _ = solved(WORKSHEET)
    b.type(holt_mae=99, naive_mae=99).save(f"{folder('B', 502)}/class.ipynb")
    run = brownlib("mark", "in", "--key", "key", "--out", "out")
    assert 'higher; to lower it, change it there: "Student B' in run.out
    assert read_table("out/moodle.csv").empty


@pytest.mark.parametrize("name, points", [("class", "3"), ("Student A", "2")])
def test_an_added_file_replaces_a_submission_only_under_the_students_name(
    solved, mark, name, points
):
    a, *_ = solved(WORKSHEET)
    a.save(f"{folder('A', 501)}/class.ipynb")
    os.utime(f"{folder('A', 501)}/class.ipynb", (10**9, 10**9))
    a.type(holt_mae=99).save(f"in/{name}.ipynb")
    assert (mark()[0].status, mark()[0].points) == ("check", points)
