"""A problem's symbols in all their spellings, and runs of letters split into them."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

from grader.errors import AnswerError, listed
from grader.expressions.printer import GREEK
from grader.expressions.reading.tokens import COMMON_WORDS, Token
from grader.expressions.tree import Pi, Symbol

_RUN = re.compile(r"\w+(?:(?<=_)\{\w*\}\w*)*")
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_GREEK_START = re.compile(f"({'|'.join(GREEK)})(?![a-z])")
_CHANGE = re.compile(r"(Δ|δ|[Dd]elta) ?[*_]? ?(?=([A-Za-z]))")
_BRACED_STEM = re.compile(r"[({] ?([^\W\d_]+) ?[)}](?=_)")
_SUBSCRIPT = re.compile(r" ?_ ?(?:\{\{([\w, ]*)\}\}|[({]([\w, ]*)[)}])?")
_LOOSE_SUBSCRIPT = re.compile(r" _|_[ (]|[)}]_|_\{(?!\w*\})")
_DEGREES = re.compile(r"(\d+(?:\.\d+)?) ?(?:°|deg(?:rees?)?\b)")
_LEVELLED_POWER = re.compile(r"(?<![_{])x([2-5])(?![\d^_]|[.,]\d)")
_LIKE_HIDDEN = re.compile(r"DeltaT|dT|[df]_\d\d")
"""Usual names that no product of symbols could be meant by."""
_RIGIDITY = re.compile(r"(?<![^\W\d])(?<![/_])E ?[* ] ?I\b")
_RADIANS = re.compile(r" \(?rad(?:ian)?s?\)?$")

# A split that needs less forgiving wins: with A, c and A_c declared, `Ac` is A times c.
_EXACT, _RUN_TOGETHER, _USUAL, _OTHER_CASE = 1, 100, 1000, 10_000

Spellings = dict[str, tuple[int, Token]]
_COMMON: Spellings = {spelling: (_EXACT, word) for spelling, word in COMMON_WORDS.items()}


class SymbolNames:
    """The vocabulary of a formula.

    `hidden` names are read but never offered: those that are forbidden, and the E and I of EI.
    So are the `usual` ones, but only in a run of letters that the others do not spell.
    """

    def __init__(
        self, symbols: Iterable[str], hidden: Iterable[str] = (), usual: Iterable[str] = ()
    ) -> None:
        self.symbols, self.usual = tuple(symbols), tuple(usual)
        hidden = (*hidden, *filter(_LIKE_HIDDEN.fullmatch, self.usual))
        self.all = tuple(dict.fromkeys((*self.symbols, *hidden)))
        self.words = {name: _word(name) for name in self.all}
        self.changes = {name[5] for name in self.all if name[:5] == "Delta" and name[5:6].isalpha()}
        self.has_one_x = "x" in self.words and not any(re.match(r"x_?\d", n) for n in self.all)

    def has(self, name: str) -> bool:
        return name in self.words

    def is_product(self, text: str) -> bool:
        """Whether the text is two or more symbols side by side, each spelled as declared."""
        run = text.replace(" ", "")
        split = self._cheapest(run, {}) if run.isalnum() or "_" in run else None
        return bool(split and len(split[0]) > 1)

    def is_symbolic(self, text: str) -> bool:
        split = self._cheapest(text, self.lower_case)
        return bool(split and {self.words[name] for name in self.symbols}.issuperset(split[0]))

    def is_taken(self, name: str) -> bool:
        """Whether it is one symbol in either case, or a product: `R_Bx` is not R_B times X."""
        return name.lower() in self.lower_case or self.is_product(name)

    def usual_in(self, text: str) -> set[str]:
        runs = _RUN.findall(re.sub(r"(?<!\w)\d+", "", self.prepared(text))) if self.usual else ()
        splits = filter(None, map(self._best, runs))
        nodes = (word.node for words, _ in splits for word in words)
        return {node.name for node in nodes if isinstance(node, Symbol)} & {*self.usual}

    def prepared(self, text: str) -> str:
        if self.has_one_x and "x" in text:
            text = _LEVELLED_POWER.sub(self._raised, text)
        if "_" in text and _LOOSE_SUBSCRIPT.search(text):
            text = _SUBSCRIPT.sub(_tight_subscript, _BRACED_STEM.sub(r"\1", text))
        if "EI" in self.usual:
            text = _RIGIDITY.sub("EI", text)
        if self.changes:
            text = _CHANGE.sub(self._joined_change, text)
        if "°" in text or "deg" in text:
            text = _DEGREES.sub(r"(\1π/180)", text)
        return _RADIANS.sub("", text) if " " in text and "rad" in text else text

    def _raised(self, found: re.Match[str]) -> str:
        return found[0] if found[0] in self.lower_case else f"x^({found[1]})"

    def _joined_change(self, found: re.Match[str]) -> str:
        """`Delta T` is one symbol, unless it could be a product."""
        stem = _GREEK_NAMES.get(found[1], found[1])
        is_product = found[2] in self.symbols and stem.lower() in map(str.lower, self.all)
        return found[1] if found[2] in self.changes and not is_product else found[0]

    def words_at(self, text: str, position: int) -> tuple[tuple[Token, ...], int]:
        found = _RUN.match(text, position)
        run = found[0] if found else text[position]
        if run in self.words:
            return (self.words[run],), position + len(run)
        words, length = _split(self, run)
        return words, position + length

    @cached_property
    def spellings(self) -> Spellings:
        table = dict(_COMMON)
        for name in reversed(self.all):
            table |= _spellings(name)
        return table | {name: (_EXACT, word) for name, word in self.words.items()}

    @cached_property
    def lower_case(self) -> Spellings:
        """The spellings whose case may be forgiven, as no other symbol has them."""
        table: Spellings = {
            spelling.lower(): (_OTHER_CASE, word) for spelling, word in COMMON_WORDS.items()
        }
        owners: dict[str, set[str]] = {}
        for name in self.all:
            for spelling, (cost, word) in _spellings(name).items():
                owners.setdefault(spelling.lower(), set()).add(name)
                table[spelling.lower()] = (cost + _OTHER_CASE, word)
        return {key: entry for key, entry in table.items() if len(owners.get(key, ())) < 2}

    @cached_property
    def _with_usual(self) -> Spellings:
        """The first letter's case counts: v_B is not V_B, and W is not w."""
        table = _usual_spellings(self.usual)
        for spelling, (cost, word) in [*table.items()]:
            for rest in (spelling[1:].lower(), spelling[1:].upper()):
                table.setdefault(spelling[0] + rest, (cost + _OTHER_CASE, word))
        return table | self.spellings

    @cached_property
    def _with_longer_usual(self) -> Spellings:
        """Not a bare R, since `Rb` is R_B although b is a symbol."""
        return _usual_spellings(name for name in self.usual if name[1:]) | self.spellings

    @cached_property
    def _forgiven_first(self) -> Spellings:
        """Before the usual names, but a usual M is not the unit m."""
        letters = {name.lower() for name in self.usual if not name[1:]}
        return {key: entry for key, entry in self.lower_case.items() if key not in letters}

    def split(self, run: str) -> tuple[tuple[Token, ...], int]:
        if not (found := self._best(run)):
            raise AnswerError("unknown-name", self._complaint(run))
        return found

    def _best(self, run: str) -> tuple[tuple[Token, ...], int] | None:
        return (
            self._cheapest(run, {})
            or self._cheapest(run, {}, self._with_longer_usual)
            or self._cheapest(run, self._forgiven_first)
            or self._cheapest(run, self.lower_case, self._with_usual)
        )

    def _cheapest(
        self, run: str, forgiven: Spellings, spellings: Spellings | None = None
    ) -> tuple[tuple[Token, ...], int] | None:
        """The best split, and the length that it covers: the 2 of `sqrt2` is left over."""
        spellings = spellings or self.spellings
        longest = max(map(len, spellings)) if len(run) > 20 else 20
        best: dict[int, tuple[int, tuple[Token, ...]]] = {0: (0, ())}
        for start in range(len(run)):
            if start not in best:
                continue
            spent, words = best[start]
            if run[start].isdigit() and words and words[-1].function:
                return words, start
            for end in range(start + 1, min(len(run), start + longest) + 1):
                piece = run[start:end]
                entry = spellings.get(piece) or (forgiven.get(piece.lower()) if forgiven else None)
                if entry and (end not in best or spent + entry[0] <= best[end][0]):
                    best[end] = (spent + entry[0], (*words, entry[1]))
        return (best[len(run)][1], len(run)) if len(run) in best else None

    def _complaint(self, run: str) -> str:
        shown = run if len(run) <= 30 else run[:29] + "…"
        power = re.fullmatch(r"(.*?[^\W\d_])([2-9])(\D*)", shown)
        if power and (split := self._best(power[1])):
            last = split[0][-1].node
            base = last.name if isinstance(last, Symbol) else "pi" if last == Pi() else power[1]
            return f"'{base}{power[2]}' is not a symbol here. For a power, write {base}^{power[2]}."
        if not self.symbols:
            return f"'{shown}' cannot be read: this answer has no symbols."
        start = next(
            (end for end in range(len(shown) - 1, 0, -1) if self._cheapest(run[:end], {})), 0
        )
        stem = shown[start:] if shown[start].isalpha() else shown
        fuller = [name for name in self.symbols if name.startswith(f"{stem[0]}_")]
        hint = f" Did you mean {listed(fuller, 'or')}?" if fuller else ""
        if stem[0] == "w" and (loads := [n for n in self.symbols if n.partition("_")[0] == "q"]):
            hint = f" It could mean {listed(loads, 'or')} or a load's whole intensity."
        within = f" in '{shown}'" if stem != shown else ""
        return f"'{stem}'{within} is not a symbol here.{hint} Use only {listed(self.symbols)}."


@lru_cache(maxsize=1024)
def names_for(
    symbols: tuple[str, ...], hidden: tuple[str, ...] = (), usual: tuple[str, ...] = ()
) -> SymbolNames:
    return SymbolNames(symbols, hidden, usual)


_split = lru_cache(maxsize=8192)(SymbolNames.split)


def _tight_subscript(found: re.Match[str]) -> str:
    inside = re.sub("[, ]", "", found[1] or found[2] or "")
    return f"_{{{inside}}}" if inside else "_"


@lru_cache(maxsize=1024)
def _word(name: str) -> Token:
    return Token("name", Symbol(name))


@lru_cache(maxsize=1024)
def _spellings(name: str) -> Spellings:
    """`q_0`, `q_{0}`, `q0` and `qo`; `DeltaT` and `ΔT`."""
    stem, _, subscript = name.partition("_")
    if not subscript:
        stem = name.rstrip("0123456789")
        subscript = name[len(stem) :]
    subscripts = {*_both_alphabets(subscript), subscript.replace("_", "")}
    if subscript in ("0", "o"):
        subscripts = {"0", "o", "O"}
    table: Spellings = {}
    for start in _both_alphabets(stem):
        for end in subscripts:
            table[start + end] = (_RUN_TOGETHER if end.isalpha() else _EXACT, _word(name))
            if end:
                table[f"{start}_{end}"] = table[f"{start}_{{{end}}}"] = (_EXACT, _word(name))
    return table


def _usual_spellings(names: Iterable[str]) -> Spellings:
    entries = (entry for name in names for entry in _spellings(name).items())
    return {spelling: (cost + _USUAL, word) for spelling, (cost, word) in entries}


def _both_alphabets(text: str) -> set[str]:
    named = "".join(_GREEK_NAMES.get(letter, letter) for letter in text)
    return {text, named, _GREEK_START.sub(lambda found: GREEK[found[1]], text)}
