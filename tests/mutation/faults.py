"""Seeds switchable faults into C++ source. It relies on the spacing that clang-format gives."""

import re
import sys
from dataclasses import dataclass

NOT_CODE = re.compile(r'"(?:\\.|[^"\\])*"|//.*|/\*.*?\*/|^#.*', re.MULTILINE)
CHECKING_CALL = (
    r"(?:c\.\w+|list\.push_back|require\w*|append\w*|has_\w+|admits_\w+|solves_\w+|vanishes|add\w*|record\w*)"
)
OPERAND_END = r",|;|\s\?\s|\s:\s|\s[-+]?=\s|\breturn\b|\s\|\|\s"


@dataclass(frozen=True)
class Fault:
    number: int
    file: str
    line: int
    change: str


class Seeder:
    """Appends the faults of one file to `faults`. `seeded()` is its text with all of them."""

    def __init__(self, file: str, text: str, faults: list[Fault]) -> None:
        self.file, self.text, self.faults = file, text, faults
        self.code = NOT_CODE.sub(lambda m: ("_" if m[0][0] == '"' else " ") * len(m[0]), text)
        self.edits: list[tuple[int, int, int, str]] = []  # position, rank, characters replaced, new text
        self.drop_conditions()
        self.drop_clauses()
        self.drop_calls()
        self.shift_bounds()

    def seeded(self) -> str:
        text = self.text
        for position, _, replaced, new in sorted(self.edits, reverse=True):
            text = text[:position] + new + text[position + replaced :]
        return text

    def switch(self, what: str, start: int, end: int) -> str:
        """A fault is named by its text and not its line, so that the name outlives edits elsewhere."""
        name = f"{what} `{' '.join(self.text[start:end].split())}`"
        twins = sum(fault.file == self.file and fault.change.startswith(name) for fault in self.faults)
        line = self.text.count("\n", 0, start) + 1
        self.faults.append(Fault(len(self.faults), self.file, line, name + f" #{twins + 1}" * (twins > 0)))
        return f"fault({len(self.faults) - 1})"

    def wrap(self, start: int, end: int, opening: str, closing: str = ")") -> None:
        """Where two coincide, the longer or else the earlier goes outside."""
        rank = (start - end) * len(self.text) + len(self.edits)
        self.edits += [(start, rank, 0, opening), (end, -rank, 0, closing)]

    def operand(self, position: int, step: int, ends: str) -> int:
        """Where the operand beside `position` begins (step -1) or ends (step 1)."""
        stops = {m.start() if step > 0 else m.end() for m in re.finditer(ends, self.code)}
        opening, closing = ("([{", ")]}")[::step]
        depth, at = 0, position
        while depth > 0 or at not in stops:
            character = self.code[at if step > 0 else at - 1]
            depth += (character in opening) - (character in closing)
            if depth < 0:
                break
            at += step
        while step < 0 and self.code[at].isspace():
            at += 1
        return at

    def drop_conditions(self) -> None:
        for match in re.finditer(r"\bif \(", self.code):
            start, end = match.end(), self.operand(match.end(), 1, r"\Z")
            start += max((m.start() + 1 for m in re.finditer(r";\s", self.code[start:end])), default=0)
            switch = self.switch("never", start, end)
            if declared := re.match(r"(?:const )?[\w:]+&? (\w+) =\s", self.code[start:end]):
                self.wrap(start, end, "", f"; !{switch} && {declared[1]}")
            else:
                self.wrap(start, end, f"!{switch} && (")

    def drop_clauses(self) -> None:
        for joint, ends, opening in [
            (r"\s\|\|\s", OPERAND_END, "(!{} && "),
            (r"\s&&\s", OPERAND_END + r"|\s&&\s", "({} || "),
        ]:
            clauses = set()
            for match in re.finditer(joint, self.code):
                clauses.add((self.operand(match.start(), -1, ends), match.start()))
                clauses.add((self.operand(match.end(), -1, ends), self.operand(match.end(), 1, ends)))
            for start, end in sorted(clauses):
                self.wrap(start, end, opening.format(self.switch("without", start, end)) + "(", "))")

    def drop_calls(self) -> None:
        for match in re.finditer(rf"(?<=[;{{}})])\s+({CHECKING_CALL}\()", self.code):
            start, end = match.start(1), self.operand(match.end(), 1, r"\Z") + 1
            self.wrap(start, end, f"({self.switch('skip', start, end)} ? void() : void(", "))")

    def shift_bounds(self) -> None:
        ends = OPERAND_END + r"|\s&&\s"
        headers = []
        for match in re.finditer(r"\bfor \((?:int|std::size_t) \w+ = ([^;]*);([^;]*);( --)?", self.code):
            headers.append(range(*match.span(2)))
            later = self.switch("start later", match.start(), match.end(2))
            self.wrap(*match.span(1), f"{'-' * bool(match[3])}int({later}) + (")
        for match in re.finditer(r"\s([<>])(=?)\s", self.code):
            start, end = self.operand(match.start(), -1, ends), self.operand(match.end(), 1, ends)
            below, strict = match[1] == "<", not match[2]
            if any(match.start() in header for header in headers):
                sooner = self.switch("stop sooner", start, end)
                self.edits.append((match.start(), 0, 0, f" {'+' if below else '-'} int({sooner})"))
            else:
                switch = "!" * strict + self.switch("or equal" if strict else "strictly", start, end)
                self.wrap(start, end, f"is_{'below' if below else 'above'}({switch}, ")
                self.edits.append((match.start(), sys.maxsize, len(match[0]), ", "))
        for match in re.finditer(r"(?<=\s[-+] )1\b", self.code):
            place = self.operand(match.start(), -1, ends + r"|\s[<>=!]=?\s"), match.end()
            more, less = self.switch("2 for 1 in", *place), self.switch("0 for 1 in", *place)
            self.edits.append((match.start(), sys.maxsize, 1, f"(1 + int({more}) - int({less}))"))
