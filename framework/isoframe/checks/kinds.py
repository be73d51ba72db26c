"""How a check declares its id, its title, its formula and what it depends on, beside its own code."""

from dataclasses import dataclass

from isoframe.checks.check import Check
from isoframe.codes.code import Code
from isoframe.messages import Message, joined, msg

Dependencies = frozenset[str]
"""The results on which a check depends. A limitation of one of them keeps the check from passing."""

MODEL_ONLY: Dependencies = frozenset()
"""The dependencies of a check that no earthquake affects."""
HAZARD = frozenset({"hazard"})
"""The dependencies of a check that the site's spectrum affects."""
ENVELOPE = HAZARD | {"envelope"}
"""The dependencies of a check on the envelope of the procedures, which includes the spectrum analysis."""
BEARING_LOADS = HAZARD | {"bearing_loads"}
"""The dependencies of a check on the isolators' axial loads under the earthquake."""

PROCEDURE_NAMES = {"static": msg("static"), "spectrum": msg("spectrum"), "history": msg("history")}
BOUND_NAMES = {"lower": msg("lower bound"), "nominal": msg("nominal bound"), "upper": msg("upper bound")}


@dataclass(frozen=True)
class CheckKind:
    """A kind of check, which a run makes once, or once for each procedure."""

    id: str
    title: Message
    symbols: str
    values: str
    depends_on: Dependencies

    def title_for(self, procedure: str) -> Message:
        """Return the title, followed by the procedure if there is one."""
        return joined(", ", (self.title, procedure and PROCEDURE_NAMES[procedure]))

    def with_clause(self, clause: str) -> Check:
        """Return the check, not yet evaluated, under a clause that does not depend on the seismic code."""
        return Check(self.id, clause, self.title, formula=self.symbols)

    def required_by(self, code: Code, procedure: str = "") -> Check | None:
        """Return the check, not yet evaluated, or None if `code` has no clause for it."""
        check_id = f"{self.id}_{procedure}" if procedure else self.id
        clause = code.clauses.get(check_id) or code.clauses.get(self.id)
        if clause is None:
            return None
        names = self.values.format(procedure).split()
        marked = tuple(name for name in names if name in code and code.values[name].source != "code")
        return Check(check_id, clause, self.title_for(procedure), formula=self.symbols, rests_on=marked)


KINDS: dict[str, CheckKind] = {}
"""The kinds that have been declared, by id. Importing `checks.catalogue` declares all the seismic ones."""


def declare(
    id: str, title: Message, symbols: str = "", values: str = "", depends_on: Dependencies = HAZARD
) -> CheckKind:
    """Return a new kind of check, and record it so that its title can be found from its id.

    Args:
        id: Its id in results, and its key in a code's `clauses`.
        title: Its title.
        symbols: Its formula, in symbols.
        values: The names of the code's values that it uses, separated by spaces, with {0} for the
            procedure. Those that a code lacks are ignored.
        depends_on: The results that it uses.
    """
    kind = CheckKind(id, title, symbols, values, depends_on)
    if KINDS.setdefault(id, kind) != kind:
        raise ValueError(f"the check {id} is already declared")
    return kind


def kind_of(check_id: str) -> tuple[CheckKind | None, str]:
    """Return the kind of a check, if it is declared, and the procedure that ends its id, if any."""
    stem, _, procedure = check_id.rpartition("_")
    if check_id not in KINDS and procedure in PROCEDURE_NAMES:
        return KINDS.get(stem), procedure
    return KINDS.get(check_id), ""
