"""The answers on one line of a form, each with the part that its label names."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from grader.answers.expression_key import ExpressionKey
from grader.course.variant import Part
from grader.errors import AnswerError
from grader.expressions.reading.directions import ReadingContext
from grader.expressions.reading.labels import MAX_LABEL, read_label
from grader.expressions.reading.phrases import is_only_limit
from grader.handins.forms.candidates import FormEntry
from grader.handins.forms.headings import PROBLEM_WORD
from grader.handins.forms.part_labels import (
    part_with_id,
    parts_called,
    parts_hinted_at,
    plain_label,
)
from grader.handins.forms.printed_form import Parts, PrintedForm

OPERATORS = tuple("+-−*/^·×=(")
SEPARATOR = re.compile(
    r"=+>|-+>|:=|: ?=|[=＝≈≃≅~]+|[:：→⇒]|\\(?:approx|simeq)(?![a-z])| (?:is|equals)(?: equal to)? "
    r"|\.{3,}(?= )|…+"
)
LEAD_IN = re.compile(
    r"(?:(?:so|thus|hence|therefore|then|finally|and|i got|i get)\b[,:]?"
    r"|∴|=>|>>+|[\u2713-\u27bf\U0001f300-\U0001faff]\ufe0f?"
    r"|⇒|-+>|→|\\therefore) *",
    re.IGNORECASE,
)
ANSWER_WORD = re.compile(
    r"(?:(?:my|the|final) )*(?:answers?|ans|results?|solution|soln?|final(?= ?[:=]))\b\.?"
    r"(?: is\b)? *[:=≈]? *",
    re.IGNORECASE,
)
MARKER = re.compile(
    r"(?:part )?(?:\(?(?P<problem>\d{1,2})[. ]?)??\(?(?P<letter>[a-z])"
    r"(?:\)[.:]?|\.(?= )|(?<=\d.)[: ]|(?<=part .)[: ]) *"
    r"|[•·◦▪●*] +|\((?P<count>\d)\) +|\d{1,2}(?:\.\d)?[.)] +|\d\.\d +(?=\S+ ?=)"
    # In a PDF a long number touches its item. In "8.R_B" the point may be a product.
    r"|(?:\d{1,2}\)|\d\d\.)(?=[^\W\d]\S* ?=)"
    r"|\(?[ivx]{2,4}[.)] +",
    re.IGNORECASE,
)
_NUMBERED_PROBLEM = re.compile(
    rf"(?:(?:for|in) )?{PROBLEM_WORD}(\d{{1,2}})(?:[ .,:_)-]+|(?=\(?[a-z][).: ]))", re.IGNORECASE
)
_SIMPLE_LABEL = re.compile(r"[^\W\d][\w.\\{}-]*")
_REMARK_IN_LABEL = re.compile(r"(.+?) ?(?:[(\[].*[)\]]|,? in \S+|/ ?[a-z]\S*)")
_GAP = re.compile(
    r"[(\[{]|[)\]}]|(?: *[,;|&] *| +/+ +|\.? +)"
    r"(?:(?:and|at|with|while|where) +)?|\\q?quad *"
)
_RIGIDITY = re.compile(r"[\d.]* ?E ?\*? ?[IA]")
_HAS_FACTOR = re.compile(r"^[-−–\d]|/|\([^()]*\d")
_MOST_WORDS, _MOST_LEADS, _LONGEST_LINE, _LONGEST_LATER_LABEL = 12, 4, 2_000, 40
_Finder = Callable[[str, Sequence[Part]], list[str]]


@dataclass(frozen=True, slots=True)
class LineReader:
    printed: PrintedForm
    problem: str
    """That of the heading above, or empty."""
    headless: Parts
    """The problems whose parts may stand here without their own heading."""

    @property
    def sole_problem(self) -> str:
        """The one problem that text without a label could be about; or else empty."""
        return self.problem or (min(self.headless) if len(self.headless) == 1 else "")

    def entries(self, line: str) -> list[FormEntry]:
        """Empty unless the line names a part."""
        line = line.replace("\t", "  ")
        return self._entries(line) or self._listed(line) or self._reversed(line)

    def unknown(self, line: str) -> FormEntry | None:
        """A line that looks like an answer to a part which the problem lacks."""
        label, _, answer = (piece.strip() for piece in line.partition("="))
        is_entry = "=" in line and _SIMPLE_LABEL.fullmatch(label) and self.problem
        return FormEntry(self.problem, label, answer) if is_entry else None

    def _entries(self, line: str) -> list[FormEntry]:
        if len(line) < _LONGEST_LINE and len(SEPARATOR.findall(line)) > 1:
            whole = self.with_id(line)
            return [whole] if whole and self._is_equations(whole) else [*self._several(line)]
        return [entry] if (entry := self._entry(line)) else []

    def _is_equations(self, entry: FormEntry) -> bool:
        """The = signs and the names of forces in such a step label no other answer."""
        problems = [entry.problem] if entry.problem else self.headless
        parts = (p for name in problems for p in self.printed.parts_of(name) if p.id == entry.part)
        return any(part.key.holds_equations for part in parts)

    def _several(self, line: str) -> Iterator[FormEntry]:
        start, reader = 0, self
        for gap in _gaps(line):
            before, after = line[start : gap.start()].rstrip(), line[gap.end() :]
            if gap.start() < start or before.endswith((*OPERATORS, ":")):
                continue
            is_labelled = SEPARATOR.search(after, 0, _LONGEST_LATER_LABEL)
            later = is_labelled and reader._entry(after, by_id=True)
            first = later and reader._entry(before)
            if not (later and first and first.answer) or later.part == first.part:
                continue
            if reader._runs_on(first, gap[0], later, line[start:], after):
                continue
            yield first
            start, reader = gap.end(), replace(reader, problem=first.problem or reader.problem)
        if last := reader._entry(line[start:]):
            yield last
            # In "R_A = R_B = 5 kN" the value is that of both, unless R_B has an answer of its own.
            twin = reader._entry(last.answer, by_id=True)
            if not twin or twin.part == last.part or _HAS_FACTOR.search(_halves(last.answer)[0]):
                return  # The `R_B/k` of `delta_B = R_B/k = 3 mm` is working.
            if self._is_step(twin) == self._is_step(last):
                yield replace(twin, is_firm=False, is_aside=True)

    def _is_step(self, entry: FormEntry) -> bool:
        """The M of `moment_1 = M = R_B x` is the step's own label, and not that of a result."""
        return any(p.is_step for p in self.printed.parts_of(entry.problem) if p.id == entry.part)

    def _runs_on(self, first: FormEntry, gap: str, later: FormEntry, line: str, after: str) -> bool:
        """Whether what looks like the later part's label belongs to the first answer."""
        if is_only_limit(first.answer):
            return True
        if gap not in (" ", " / "):
            # The working for d_min may end in "d = 52 mm", though d is a part too.
            is_own_name = first.part.startswith(f"{later.part}_") and "=" in first.answer
            return is_own_name and self._is_cut_short(first, line)
        # One space may be a product, as in "M_A = qL^2/2 - L R_B = qL^2/8", or precede a unit.
        if after[:2].rstrip("= ") in ("m", "t") or _RIGIDITY.fullmatch(first.answer):
            return True
        problems = [first.problem] if first.problem else self.headless
        keys = (p.key for n in problems for p in self.printed.parts_of(n) if p.id == first.part)
        for key in keys:
            if isinstance(key, ExpressionKey) and later.part in key.redundant_names:
                is_used = key.has_redundant(first.answer, later.part)
                return not is_used or self._is_readable_whole(line)
        return self._is_cut_short(first, line)

    def _is_cut_short(self, first: FormEntry, line: str) -> bool:
        problems = [first.problem] if first.problem else self.headless
        if any(self.printed.has_dimension(name, first.part, first.answer) for name in problems):
            return False
        return self._is_readable_whole(line)

    def _is_readable_whole(self, line: str) -> bool:
        whole = self._entry(line)
        return bool(whole and self._is_readable(whole))

    def _is_readable(self, entry: FormEntry) -> bool:
        problems = [entry.problem] if entry.problem else self.headless
        return any(self.printed.reading(name, entry.part, entry.answer) for name in problems)

    def _entry(self, line: str, *, by_id: bool = False, depth: int = 0) -> FormEntry | None:
        """The line's label and answer, after any problem, marker or word that leads up to them."""
        if entry := self.with_id(line):
            return entry
        if depth > _MOST_LEADS:
            return None
        if prefixed := self._problem_prefix(line):
            reader = replace(self, problem=prefixed[0], headless={})
            return reader._entry(prefixed[1], by_id=by_id, depth=depth + 1)
        marker = MARKER.match(line)
        lead = marker or LEAD_IN.match(line) or ANSWER_WORD.match(line)
        rest = line[lead.end() :] if lead else line
        reader = self._numbered(marker["problem"]) if marker and marker["problem"] else self
        if lead and (entry := reader._entry(rest, by_id=by_id, depth=depth + 1)):
            return entry
        if by_id:
            return self._by_label(line, with_words=False)
        return self._by_label(line) or self._unseparated(line) or reader._by_place(marker, rest)

    def _numbered(self, number: str) -> "LineReader":
        name = dict(enumerate(self.printed.parts, 1)).get(int(number), number)
        return replace(self, problem=name, headless={})

    def _problem_prefix(self, line: str) -> tuple[str, str] | None:
        if found := _NUMBERED_PROBLEM.match(line):
            return self._numbered(found[1]).problem, line[found.end() :]
        for name in self.printed.parts:
            is_joined = line[len(name) :].startswith((".", " ", ":") if len(name) > 3 else ".")
            if is_joined and line[: len(name)].casefold() == name.casefold():
                return name, line[len(name) :].lstrip(".: ")
        return None

    def with_id(self, line: str) -> FormEntry | None:
        label, answer = _halves(line)
        is_bare = not SEPARATOR.search(line)
        # Alone on a line, "T" or "d" may be an answer.
        found = None if is_bare and len(label) < 2 else self._owner(label)
        return found and FormEntry(*found, answer)

    def _owner(self, label: str) -> tuple[str, str] | None:
        if part := part_with_id(label, self.printed.parts.get(self.problem, ())):
            return self.problem, part
        if self.problem and self.problem not in self.printed.parts:
            return None
        owners = [
            (n, part) for n, ids in self.headless.items() if (part := part_with_id(label, ids))
        ]
        return self._sole(owners)

    def _sole(self, owners: list[tuple[str, str]]) -> tuple[str, str] | None:
        if len(owners) > 1 and len({part for _, part in owners}) == 1:
            return "", owners[0][1]
        return owners[0] if len(owners) == 1 else None

    def _called(self, label: str, find: _Finder) -> tuple[str, str] | None:
        problems = [self.problem] if self.problem else self.headless
        return self._sole([(n, p) for n in problems for p in find(label, self.printed.parts_of(n))])

    def _by_label(self, line: str, *, with_words: bool = True) -> FormEntry | None:
        """A label that is more than an id stays with the answer, for the grammar to apply."""
        typed, answer = _halves(line)
        if not answer or not typed or len(typed) > MAX_LABEL:
            return None
        label = plain_label(typed)
        whole = f"{typed} = {answer}"
        name = found[1] if (found := _REMARK_IN_LABEL.fullmatch(label)) else label
        if name != label and (owner := self._owner(name)):
            return FormEntry(*owner, whole, is_firm=_is_plain_remark(label))
        text = answer if re.fullmatch(r"[\w{}^+]+", label) else whole
        for find in (parts_called, parts_hinted_at) if with_words or " " not in name else ():
            if owner := self._called(label, find) or self._called(name, find):
                is_hint = find is parts_hinted_at
                return FormEntry(*owner, text, is_firm=False, is_assumed=is_hint, is_aside=is_hint)
        if not with_words:
            return None
        # Of "From equilibrium, R_B", "EI v(x)", "reaction at B (R_B)" or "ΣM = 0, so R_B".
        words = re.split(r"[ ,()|]+", re.sub(r"\(x\)|^EI", " ", label))[-_MOST_WORDS:]
        owners = {owner for word in words if (owner := self._named_in_words(word))}
        if len(owners) == 1 and _is_label(label):
            entry = FormEntry(*owners.pop(), whole, is_firm=False, is_assumed=True)
            return entry if self._is_readable(entry) else self._conclusion(line) or entry
        return self._conclusion(line)

    def _named_in_words(self, word: str) -> tuple[str, str] | None:
        owner = self._owner(word)
        return owner if owner and (len(word) > 1 or word == owner[1]) else None

    def _conclusion(self, line: str) -> FormEntry | None:
        """The end of a line of working, such as `ΣM = 0, so R_B = 5`."""
        leads = re.finditer(
            rf"(?:(?<= )|(?=\W))(?:{LEAD_IN.pattern})|[,;:.] +", line, re.IGNORECASE
        )
        for lead in [*leads][:_MOST_WORDS]:
            entry = self.with_id(line[lead.end() :])
            if entry and entry.answer:
                return replace(entry, is_firm=False, is_assumed=True)
        return None

    def _unseparated(self, line: str) -> FormEntry | None:
        """Of `R_B 22.5 kN`. A dash after the label may be a minus sign or not."""
        for gap in [*re.finditer(r" +(?=[^\s–—])(?!- )", line[:MAX_LABEL])][:3]:
            if owner := self._owner(line[: gap.start()]):
                entry = FormEntry(*owner, line[gap.end() :], is_firm=False)
                if self._is_readable(entry):
                    return replace(entry, is_assumed=entry.answer.startswith("-"))
        return None

    def _by_place(self, marker: re.Match[str] | None, answer: str) -> FormEntry | None:
        """Of `(b) 22.5 kN`, as the second part."""
        problem = self.sole_problem
        ids = [*self.printed.parts.get(problem, ())]
        if not marker:
            return None
        count = marker["count"] or marker[0].rstrip(".) ")
        place = ord(marker["letter"].lower()) - ord("a") if marker["letter"] else -1
        place = int(count) - 1 if count.isdecimal() else place
        if not 0 <= place < len(ids):
            return None
        entry = FormEntry(
            problem, ids[place], answer, is_firm=False, is_assumed=True, is_aside=True
        )
        # "(a) R_C = 5" names another quantity, whatever its place.
        return entry if self._is_readable(entry) and not self.unknown(answer) else None

    def _listed(self, line: str) -> list[FormEntry]:
        """Of `R_A, R_B = 5 kN, 3 kN`."""
        labels, answers = (re.split("[,;] ", half.strip("()")) for half in _halves(line))
        if not 1 < len(labels) == len(answers) <= _MOST_WORDS:
            return []
        owners = [owner for label in labels if (owner := self._owner(label))]
        pairs = zip(owners, answers, strict=True) if len(owners) == len(answers) else ()
        return [FormEntry(*owner, answer) for owner, answer in pairs]

    def _reversed(self, line: str) -> list[FormEntry]:
        """Of `22.5 kN = R_B` and `22.5 kN (R_B)`."""
        found = re.fullmatch(r"(.+)(?:= *(\S+)| \((\S+)\))", line[:_LONGEST_LINE])
        owner = found and self._owner(found[2] or found[3])
        entry = found and owner and FormEntry(*owner, found[1].strip(), is_firm=False)
        return [entry] if entry and self._is_readable(entry) else []


def _halves(line: str) -> tuple[str, str]:
    """The label and the answer. A sign in brackets, as in `M(x=0)`, is part of the label."""
    for found in SEPARATOR.finditer(line, 0, 2 * MAX_LABEL):
        label = line[: found.start()]
        if label.count("(") - label.count("\\(") <= label.count(")"):
            return label.strip().removeprefix("\\("), line[found.end() :].strip()
    return line, ""


def _gaps(line: str) -> Iterator[re.Match[str]]:
    """The places outside brackets where another answer could start."""
    depth = 0
    for found in _GAP.finditer(line):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth <= 0 and found[0] not in "()[]{}":
            yield found


def _is_label(text: str) -> bool:
    try:
        return not re.search(r"[-+*/^Σ∑]|\bsum\b", text.lower()) and bool(
            read_label(text.replace(",", ""), ReadingContext())
        )
    except AnswerError:
        return False


def _is_plain_remark(label: str) -> bool:
    """`M_A (x = 2)` and `R_B (2)` may be other quantities than the part."""
    return not re.search(r"[(\[].*[\d=]", label)
