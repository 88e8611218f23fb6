"""What the stages share: replacing statements in their place, and keeping what was found."""

from collections.abc import Callable, Collection, Iterable

from mappings.model import Description, Statement

Rewrite = Callable[[Statement], Iterable[Statement | str]]
"""Yields what takes a statement's place, and any warnings about it."""


def rewritten(description: Description, elements: Collection[str], rewrite: Rewrite) -> Description:
    statements: list[Statement] = []
    warnings: list[str] = []
    for statement in description.statements:
        if statement.element not in elements:
            statements.append(statement)
            continue
        for result in rewrite(statement):
            if isinstance(result, str):
                warnings.append(f"{statement.element}: {result}")
            else:
                statements.append(result)
    if not warnings and tuple(statements) == description.statements:
        return description
    return description.with_statements(statements, warnings)


def with_value(statement: Statement, value: str) -> Statement:
    if value == statement.value:
        return statement
    return statement._replace(value=value, raw=statement.raw or statement.value)


def is_typed(statement: Statement) -> bool:
    """A cataloguer's value is never dropped as junk."""
    return statement.origin == "edit"
