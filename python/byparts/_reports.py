"""What `verify` and `audit` find."""

import html
from typing import Any


class Findings:
    """The fields of the command's JSON are attributes, and items. It prints as the command does."""

    def __init__(self, fields: dict[str, Any], text: str) -> None:
        self.fields = fields
        self._text = text.rstrip()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "fields" or name not in self.fields:
            raise AttributeError(f"this report has no field {name}")
        return self.fields[name]

    def __getitem__(self, name: str) -> Any:
        return self.fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.fields]

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        colour = "#009E73" if self else "#D55E00"
        return (
            f"<pre style='border-left: 4px solid {colour}; padding-left: 1em'>{html.escape(self._text)}</pre>"
        )


class Report(Findings):
    """On one table. It is true only for a pass, so `assert report` is a test."""

    @property
    def verdict(self) -> str:
        """One of exact, rounded, consistent and refuted. The first two pass."""
        return str(self.fields["verdict"])

    def __bool__(self) -> bool:
        return self.verdict in ("exact", "rounded")


class Audit(Findings):
    """On source code. It is true only if there are tables, all pass, and no coefficient is left unchecked."""

    def __init__(self, fields: dict[str, Any], text: str, exit_code: int) -> None:
        super().__init__(fields, text)
        self.exit_code = exit_code
        self.tables = [
            Report(one, f"{one['file']}:{one['line']}: {one['verdict']}") for one in fields["tables"]
        ]

    def __bool__(self) -> bool:
        return self.exit_code == 0
