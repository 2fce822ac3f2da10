"""Makes a class from a seed, lays it out as one course system does, grades it, and checks every row.

Usage: classes.py HEAPGRADE SOLUTIONS SYSTEM FIRST_SEED LAST_SEED

SOLUTIONS holds SCORE.c for some scores, and the results folder `warm`, whose cache spares grading them again.
A class has namesakes, logins that end in other logins, teams, resubmissions, extensions and a visitor who is on no
roster. Even seeds have the system's own roster, and then every row must be right. Odd seeds have a roster without the
system's ids: then a student may be without their work, if a notice lists that work as unknown, and
identities.csv must put that right. Nobody may ever have another's work. Every student is an invented example.
"""

import csv
import html
import os
import random
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

# The clocks go back in the night after the deadline. Python adds days by the wall clock, as the rule asks.
DEADLINE = datetime(2024, 11, 2, 20, 0, tzinfo=ZoneInfo("America/New_York"))
SETTINGS = "deadline: 2024-11-02 20:00\ntime_zone: America/New_York\nlate_days: 9\nsimilarity: no\n"
GIVEN = ["Ann", "Sam", "Min", "Lee", "Zoë", "Mary-Ann"]
SURNAMES = ["Lee", "Park", "Ng", "de la Cruz"]
LOGINS = ["lee", "sam-lee", "ann", "ann-lee", "park", "min-park", "min", "sam", "ann-1", "ng_a", "a", "cruz", "zoe", "lee2"]
TEAM_NAMES = ["Team_1", "Team_11", "Heap Stars", "Heap Stars 2", "Group 3"]


@dataclass(eq=False)
class Student:
    number: str
    given: str
    surname: str
    login: str
    account: int
    extension: int = 0
    work: "Work | None" = None

    @property
    def name(self):
        return f"{self.given} {self.surname}"

    @property
    def email(self):
        return f"{self.login}@example.edu"


@dataclass(eq=False)
class Work:
    members: list  # the first hands it in
    team: "str | None"
    attempts: list = field(default_factory=list)  # (time, score), oldest first
    submission: str = ""  # the name that heapgrade gives it

    @property
    def time(self):
        return self.attempts[-1][0]

    @property
    def days_late(self):
        due = DEADLINE + timedelta(days=max(member.extension for member in self.members))
        return next(days for days in range(20) if self.time <= due + timedelta(days=days))


class Course:
    def __init__(self, seed, solutions):
        self.random = rng = random.Random(seed)
        self.has_own_roster = seed % 2 == 0
        self.solutions = {int(path.stem): path for path in sorted(solutions.glob("*.c"))}
        # Small ids, so that one system's may equal another's.
        accounts = rng.sample(range(1, 30), len(LOGINS))
        people = [
            Student(str(20249000 + account), rng.choice(GIVEN), rng.choice(SURNAMES), login, account)
            for login, account in zip(rng.sample(LOGINS, len(LOGINS)), accounts)
        ]
        self.visitor, self.students = people[0], people[1:]
        for student in rng.sample(self.students, 3):
            student.extension = rng.randint(1, 2)
        rest = rng.sample(self.students, len(self.students))
        self.teams = [Work([rest.pop() for _ in range(rng.randint(2, 3))], name) for name in rng.sample(TEAM_NAMES, 3)]
        alone = [Work([student], None) for student in rest[2:]]
        # Nothing could tell the visitor from a namesake who handed in nothing, if the roster has only names.
        twin = rng.choice(self.students if self.has_own_roster else [work.members[0] for work in alone])
        self.visitor.given, self.visitor.surname = twin.given, twin.surname
        self.works = self.teams[1:] + alone + [Work([self.visitor], None)]
        for work in self.works:
            hours = sorted(rng.sample([-50, -3, -0.5, 0.5, 23.5, 24.5, 47.5, 60], rng.randint(1, 2)))
            scores = rng.sample(sorted(self.solutions), len(hours))
            work.attempts = [(DEADLINE + timedelta(hours=hour), score) for hour, score in zip(hours, scores)]
            for member in work.members:
                member.work = work

    def put(self, path, score):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(self.solutions[score], path)

    def team_of(self, student):
        return next((team.team for team in self.teams if student in team.members), "")

    def time_of(self, student, form="%Y-%m-%d %H:%M"):
        return student.work.time.strftime(form) if student.work else "-"

    def write_plain_roster(self):
        rows = [[s.number, s.name, s.email, self.time_of(s)] for s in self.students]
        write("roster.csv", ["SID", "Name", "Email", "Submission Time"], rows)

    def write_teams(self):
        """In one of the ways in which people write them."""
        form = self.random.choice(["rows", "merged", "columns"])
        if form == "columns":
            rows = [[team.team, *[s.number for s in team.members], "N/A"][:4] for team in self.teams]
            return write("teams.csv", ["Team", "Member 1", "Member 2", "Member 3"], rows)
        rows = [[t.team if form == "rows" or s is t.members[0] else "", s.number] for t in self.teams for s in t.members]
        rows += [["N/A", s.number] for s in self.students if not self.team_of(s)]
        return write("teams.csv", ["Team", "Student"], rows)

    def write_settings(self, with_extensions=True):
        lines = [f"  {s.number}: {s.extension}\n" for s in self.students if s.extension and with_extensions]
        Path("course.yaml").write_text(SETTINGS + ("extensions:\n" + "".join(lines) if lines else ""))


def write(path, header, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])


def lay_out_canvas(course):
    file_id = 9000
    for work in course.works:
        first = work.members[0]
        name = "".join(c for c in (work.team or first.surname + first.given).lower() if c.isalnum() or c == "_")
        for index, (_, score) in enumerate(work.attempts):
            file_id += 1
            late = "_LATE" if work.time > DEADLINE else ""
            work.submission = f"{name}{late}_{first.account}_{file_id}_smm{'-1' if index else ''}.c"
            course.put(f"download/{work.submission}", score)
    course.write_plain_roster()
    course.write_settings()
    if not course.has_own_roster:
        course.write_teams()
        return ["download", "--teams", "teams.csv"]
    rows = [[f"{s.surname}, {s.given}", s.account, s.number, s.login, "L1"] for s in course.students]
    write("export.csv", ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"], rows)
    rows = [[s.name, s.account, s.number, f"L{s.account % 2}", course.team_of(s)] for s in course.students]
    write("teams.csv", ["name", "canvas_user_id", "user_id", "sections", "group_name"], rows)
    return ["download", "--roster", "export.csv", "--teams", "teams.csv"]


def lay_out_moodle(course):
    group_ids = course.random.sample(range(1, 30), len(course.works))
    for work, group_id in zip(course.works, group_ids):
        first = work.members[0]
        name = f"{work.team.replace('_', ' ')}_{group_id}" if work.team else f"{first.name}_{first.account}"
        work.submission = f"{name}_assignsubmission_file"
        course.put(f"earlier/{work.submission}/smm.c", work.attempts[0][1])
        course.put(f"download/{work.submission}/smm.c", work.attempts[-1][1])
    course.write_settings(with_extensions=not course.has_own_roster)
    if not course.has_own_roster:
        course.write_plain_roster()
        course.write_teams()
        return ["earlier", "download", "--teams", "teams.csv"]
    form = "%A, %d %B %Y, %I:%M %p"
    rows = []
    for s in course.students:
        status = "Submitted for grading" if s.work else "No submission"
        due = (DEADLINE + timedelta(days=s.extension)).strftime(form) if s.extension else ""
        if due and s.account % 2:
            status, due = f"{status} - Extension granted until: {due}", ""
        rows.append([f"Participant {s.account}", s.name, s.number, status, course.team_of(s), due, "", course.time_of(s, form)])
    header = ["Identifier", "Full name", "ID number", "Status", "Group", "Due date", "Grade", "Last modified (submission)"]
    write("roster.csv", header, rows)
    return ["earlier", "download"]


def lay_out_blackboard(course):
    for work in course.works:
        user, name = (work.team, work.team) if work.team else (work.members[0].login, work.members[0].name)
        for time, score in work.attempts:
            prefix = f"PA_3_{user}_attempt_{time:%Y-%m-%d-%H-%M-%S}"
            work.submission = f"{prefix}_smm.c"
            course.put(f"download/{work.submission}", score)
            receipt = f"Name: {name} ({user})\nAssignment: PA_3\nDate Submitted: {time:%A, %B %d, %Y %I:%M:%S %p %Z}\n"
            Path(f"download/{prefix}.txt").write_text(receipt, encoding="utf-8")
    rows = [[s.surname, s.given, s.number, s.login if course.has_own_roster else ""] for s in course.students]
    write("roster.csv", ["Last Name", "First Name", "Student ID", "Username"], rows)
    course.write_teams()
    course.write_settings()
    return ["download", "--teams", "teams.csv"]


def lay_out_git(course):
    slug = course.random.choice(["pa3", "pa3-malloc", "heap-lab-2024"])
    for work in course.works:
        work.submission = f"{slug}-{work.team.lower().replace(' ', '-') if work.team else work.members[0].login}"
        git = ["git", "-C", f"download/{work.submission}", "-c", "user.name=Example", "-c", "user.email=e@example.edu"]
        for time, score in work.attempts:
            course.put(f"download/{work.submission}/smm.c", score)
            for words in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "work"]):
                subprocess.run(git + words, check=True, env={**os.environ, "GIT_COMMITTER_DATE": time.isoformat()})
    unlinked = [] if course.has_own_roster else course.random.sample(course.students, 3)
    rows = [[s.number, "" if s in unlinked else s.login, s.name] for s in course.students]
    write("roster.csv", ["identifier", "github_username", "name"], rows)
    course.write_teams()
    course.write_settings()
    return ["download", "--teams", "teams.csv"]


def lay_out_files(course):
    for work in course.works:
        first = work.members[0]
        name = first.name.replace(" ", "_")
        forms = [f"{first.number}_{name}", f"pa3-{name}-{first.number}"]
        if not course.has_own_roster and first is not course.visitor:
            forms += [f"{name}_v{first.account}", f"{first.email}"]
        work.submission = course.random.choice(forms) + ".c"
        course.put(f"download/{work.submission}", work.attempts[-1][1])
    course.write_plain_roster()
    course.write_teams()
    course.write_settings()
    return ["download", "--teams", "teams.csv"]


LAYOUTS = {"canvas": lay_out_canvas, "moodle": lay_out_moodle, "blackboard": lay_out_blackboard, "git": lay_out_git,
           "files": lay_out_files}


def unplaced_students(course):
    """Checks every row, and returns the students who are without their work."""
    with open("results/grades.csv", encoding="utf-8-sig") as file:
        rows = {row["id"]: row for row in csv.DictReader(file) if row["status"] != "unknown"}
    assert sorted(rows) == sorted(s.number for s in course.students), f"the rows are {sorted(rows)}"
    unplaced = []
    for student in course.students:
        row, work = rows[student.number], student.work
        if work and not row["submission"]:
            unplaced.append(student)
            continue
        expected = ("", "")
        if work:
            expected = (work.submission, f"{work.attempts[-1][1] * (10 - work.days_late) / 10:g}")
        assert (row["submission"], row["score"]) == expected, f"expected {expected} in {row}"
    return unplaced


def check(heapgrade, solutions, system, seed):
    course = Course(seed, solutions)
    arguments = LAYOUTS[system](course)
    shutil.copytree(solutions / "warm/.heapgrade/cache", "results/.heapgrade/cache")

    def run(*words):
        done = subprocess.run([heapgrade, *words], capture_output=True, text=True, check=False)
        Path("log").write_text(done.stdout + done.stderr, encoding="utf-8")
        assert done.returncode == 0, done.stderr

    run("grade", "comp3511", "--seed", "1", "--jobs", "1", "--out", "results", "--settings", "course.yaml",
        "--roster", "roster.csv", *arguments)
    unplaced = unplaced_students(course)
    assert not (unplaced and course.has_own_roster), f"{unplaced[0].number} is without {unplaced[0].work.submission}"
    page = html.unescape(Path("results/class.html").read_text(encoding="utf-8"))
    for work in {student.work for student in unplaced} | {course.visitor.work}:
        assert f"{work.submission} matches nobody" in page, f"no notice names {work.submission}"
    if unplaced:
        rows = [[work.submission, work.members[0].number] for work in course.works if work.members[0] in unplaced]
        write("results/identities.csv", ["submission", "student"], rows)
        run("rescore", "results")
        assert not unplaced_students(course), "identities.csv did not settle everything"
    return len(course.students), len(unplaced)


def main():
    heapgrade, solutions, system, first, last = sys.argv[1:]
    solutions = Path(solutions).resolve()
    students = unplaced = 0
    for seed in range(int(first), int(last) + 1):
        folder = tempfile.mkdtemp(prefix=f"{system}-{seed}-", dir=solutions)
        os.chdir(folder)
        try:
            counts = check(heapgrade, solutions, system, seed)
        except AssertionError as failure:
            sys.exit(f"{system}, seed {seed}, in {folder}: {failure}")
        students, unplaced = students + counts[0], unplaced + counts[1]
        os.chdir(solutions)
        shutil.rmtree(folder)
    print(f"{system}: {students - unplaced} of {students} right at once, and the other {unplaced} after identities.csv")


main()
