"""A class through rounds of late work, resubmissions and corrected grades.

`Work` knows what a worksheet earns, and `Gradebook` what an import does. Neither asks brownlib.
The lecturer follows the checklist, and in the last round also the advice for those held back.
"""

import csv
import random
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.worksheets import class_sheet, feedback, read_table, sheets

NAMES, ROUNDS, SEEDS = "ABCDE", 5, [0]
TASKS = {"trend": "## 1. Trend", "naive": "## 2. Was it"}
WRITTEN_WORTH = 2


@dataclass
class Work:
    """One upload. `unread` is a right answer given as a sum that was never run."""

    wrong: list[str]
    unread: bool
    texts: dict[str, str]
    upload: int
    draft: "Work | None" = None

    @property
    def number_points(self):
        return 3 - len(self.wrong)

    def earned(self, worth_of_text):
        return self.number_points + sum(worth_of_text[text] for text in self.texts.values())

    def to_bytes(self, name, right):
        sheet = class_sheet(".", f"{name}@example.org", right).solve()
        sheet.type(**dict.fromkeys(self.wrong, 999))
        if self.unread:
            sheet.type(holt_forecast=f"0 + {right['holt_forecast']}")
        for task, text in self.texts.items():
            sheet.add(text, TASKS[task], "markdown")
        return sheet.to_bytes()


class Gradebook:
    """As Moodle, it skips a grade above the maximum, or one that changed since the download."""

    def __init__(self, system):
        self.system, self.maximum = system, 100
        self.grades, self.feedback, self.changed = {}, {}, dict.fromkeys(NAMES, 0)

    def roster(self):
        if self.system == "canvas.csv":
            rows = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]]
            rows += [[f"Student {c}", ord(c), c, f"{c}@example.org", "Mon"] for c in NAMES]
        elif self.system == "import.csv":
            rows = [["name", "email"], *([f"Student {c}", f"{c}@example.org"] for c in NAMES)]
        else:
            rows = [["Identifier", "Full name", "Email address", "Grade", "Maximum grade", "When"]]
            for c in NAMES:
                cells = [self.grades.get(c, ""), f"{self.maximum:.2f}", self.changed[c]]
                rows.append([f"Participant {ord(c)}", f"Student {c}", f"{c}@example.org", *cells])
        with Path("roster.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)

    def path(self, name, work):
        # A draft has the longer name.
        file = "final.ipynb" if work.upload % 2 else "class_draft_old.ipynb"
        if self.system == "canvas.csv":
            return f"student{name}_{ord(name)}_{work.upload}_{file}"
        return f"Student {name}_{ord(name)}_assignsubmission_file/{file}"

    def set(self, name, grade):
        self.grades[name] = grade
        self.changed[name] += 1

    def take(self):
        """Import the grades and the feedback, and return the grades that were in the file."""
        columns = {
            "canvas.csv": ("Student", "Exponential smoothing"),
            "import.csv": ("student", "points"),
            "moodle.csv": ("Full name", "Grade"),
        }
        who, what = columns[self.system]
        exported = {}
        for row in read_table(f"out/{self.system}").to_dict("records"):
            if row[who] != "Points Possible":
                name, grade = row[who][-1], float(row[what])
                exported[name] = grade
                is_stale = "When" in row and int(row["When"]) < self.changed[name]
                if grade <= self.maximum and not is_stale:
                    self.set(name, grade)
        for path, page in feedback().items():
            name = chr(int(re.search(r"_(\d+)_", path)[1]))
            self.feedback[name] = float(re.search(r"<strong>([\d.]+) of", page)[1])
        return exported


class Course:
    def __init__(self, brownlib, system, seed):
        self.brownlib, self.book, self.chance = brownlib, Gradebook(system), random.Random(seed)
        self.work, self.worth_of_text, self.uploads = {}, {}, 0
        # What the lecturer has read, and the grades that they gave in Moodle.
        self.read, self.appeals = set(), {}
        self.assign("--seed", 1, "--tasks", "trend,naive")
        self.right = {name: sheet.right for name, sheet in zip(NAMES, sheets("."), strict=True)}

    def assign(self, *options):
        self.book.roster()
        assert self.brownlib("assign", "--roster", "roster.csv", *options, "--out", ".").code == 0

    def hand_in(self, name):
        chance, self.uploads = self.chance, self.uploads + 2
        texts = dict(self.work[name].texts) if name in self.work else {}
        for task in TASKS:
            if chance.random() < 0.6:
                texts[task] = f"Answer {self.uploads} to {task}."
                self.worth_of_text[texts[task]] = chance.choice([0, 0.5, 1, 2])
        wrong = chance.sample(["holt_mae", "naive_mae"], chance.randint(0, 2))
        work = self.work[name] = Work(wrong, chance.random() < 0.25, texts, self.uploads + 1)
        if chance.random() < 0.25:
            work.draft = Work([*wrong, "holt_forecast"], False, {}, self.uploads)

    def mark(self):
        with zipfile.ZipFile("in.zip", "w") as archive:
            for name, work in self.work.items():
                for each in filter(None, [work, work.draft]):
                    content = each.to_bytes(name, self.right[name])
                    archive.writestr(zipfile.ZipInfo(self.book.path(name, each)), content)
        run = self.brownlib("mark", "in.zip", "--key", "key", "--out", "out")
        assert run.code == 0, run.err
        return run.out

    def fill_in(self, diligence):
        """Give points for some of the new rows, and correct those that were read before."""
        table = read_table("out/written.csv")
        table.loc[table["task"] != "numbers", "max_points"] = str(WRITTEN_WORTH)
        marked = {(row.student, row.task) for row in table.itertuples() if row.points}
        for at, row in table.iterrows():
            is_new = self.chance.random() < diligence
            if row["answer"] in self.read or (is_new and row["answer"] in self.worth_of_text):
                self.read.add(row["answer"])
                table.loc[at, "points"] = str(self.worth_of_text[row["answer"]])
            elif row["answer"].startswith("(code") or (
                # An answer that had points has gone from the worksheet.
                row["answer"] == "(nothing written)" and (row["student"], row["task"]) in marked
            ):
                table.loc[at, "points"] = "0"
            elif row["task"] == "numbers" and is_new and not row["points"]:
                work = self.work[row["student"][-1]]
                # The row says what was read, which tells it from that of another upload.
                if work.unread and row["answer"].startswith(f"As read, {work.number_points - 1} "):
                    table.loc[at, "points"] = str(work.number_points)
        table.to_csv("out/written.csv", index=False)

    def is_clear(self, name):
        """Whether nothing could excuse holding this student back."""
        work = self.work[name]
        is_tied = work.draft and self.book.system != "canvas.csv"
        is_marked = self.read >= set(work.texts.values())
        return is_marked and not (is_tied or work.unread or name in self.appeals)

    def round(self, diligence):
        self.mark()
        self.fill_in(diligence)
        self.assign()
        said = self.mark()
        self.book.maximum = float(re.search(r"maximum to (\d+)", said)[1])
        exported = self.book.take()
        held = "".join(line for line in said.splitlines() if line.startswith("Held back"))
        for name, work in self.work.items():
            if name in exported:
                assert exported[name] == work.earned(self.worth_of_text) == self.book.grades[name]
            else:
                assert f"Student {name}" in held and not self.is_clear(name)
        assert self.book.grades == self.book.feedback | self.appeals
        assert self.book.maximum == 3 + WRITTEN_WORTH * len(TASKS)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("system", ["moodle.csv", "canvas.csv", "import.csv"])
def test_the_gradebook_gets_what_each_student_has_earned(brownlib, system, seed):
    course = Course(brownlib, system, f"{system} {seed}")
    chance, book = course.chance, course.book
    for _ in range(ROUNDS - 1):
        for name in chance.sample(NAMES, 3):
            course.hand_in(name)
        for text in sorted(course.read):
            if chance.random() < 0.3:
                course.worth_of_text[text] = chance.choice([0, 0.5, 1, 2])
        if system == "moodle.csv" and book.grades and not course.appeals:
            name = chance.choice(sorted(book.grades))
            course.appeals[name] = chance.choice([0.25, 6.75])
            book.set(name, course.appeals[name])
        course.round(diligence=0.7)

    for work in course.work.values():
        work.draft = None
    course.round(diligence=1)
    earned = {name: work.earned(course.worth_of_text) for name, work in course.work.items()}
    assert book.grades == earned | course.appeals
