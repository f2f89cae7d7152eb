"""The graph that a draft makes, and its report."""

from collections import Counter
from contextlib import nullcontext
from itertools import filterfalse
from math import comb
from pathlib import Path
from unicodedata import normalize

import networkx as nx
import numpy as np
from scipy.sparse import coo_array, csgraph

from .amounts import firm_amounts, tie_weights
from .cells import marks_tie
from .draft import OTHER_KIND, Draft
from .notes import OPENING
from .options import give
from .problems import Problem, blaming, counted, shown


def graph_of(draft: Draft, node_list: Path | None) -> nx.Graph:
    """Firms and ties are sorted, so that the file's order leaves no trace."""
    if not draft.numbers:
        raise Problem("the file holds no firms and no ties.")
    options, names = draft.options, _names(draft)
    if options.weight is None:
        settle_zeros(draft)
    weights = tie_weights(draft, names)
    order = sorted(range(firms := len(names)), key=names.__getitem__)
    ends = np.argsort(order)[draft.pairs]
    is_tie = ends[:, 0] != ends[:, 1]
    self_ties, ends = int((~is_tie).sum()), ends[is_tie]
    codes, which = np.unique(_codes(ends, firms, bool(options.directed)), return_inverse=True)
    if not len(codes) and not draft.lists_no_ties:
        cause = "each joins a firm to itself" if self_ties else "no two firms are paired"
        raise Problem(f"the file holds no ties: {cause}{draft.source and ' in ' + draft.source}.")
    repeats = 0 if draft.is_matrix else draft.repeats + len(ends) - len(codes)

    graph = (nx.DiGraph if options.directed else nx.Graph)()
    roles = sorted(draft.roles.items())
    graph.add_nodes_from((names[at], {role: values.get(at, False) for role, values in roles}) for at in order)
    with blaming(node_list) if node_list else nullcontext():
        parts = firm_amounts(draft, names)
    for attribute, amounts in parts.items():
        nx.set_node_attributes(graph, dict(zip(names, amounts, strict=True)), attribute)
    in_order = np.array(list(graph), object)
    ties = in_order[codes // firms], in_order[codes % firms]
    if weights is None:
        graph.add_edges_from(zip(*ties, strict=True))
    else:
        sums = np.bincount(which, weights[is_tie]).tolist()
        graph.add_weighted_edges_from(zip(*ties, sums, strict=True), str(options.weight))
    graph.graph.update(repeats_merged=repeats, self_ties_dropped=self_ties, rows_skipped=draft.rows_skipped)
    _note_oddities(draft, list(graph), ends, len(codes))
    _report(graph, draft, in_order[ends[:3]].tolist())
    return graph


def _report(graph: nx.Graph, draft: Draft, first_ties: list[list[str]]) -> None:
    """Plain strings, because networkx's writers refuse any other kind of record."""
    about, options, notes = graph.graph, draft.options, draft.notes
    found = [counted(about["repeats_merged"], "repeat") + " merged"]
    found += [counted(about["self_ties_dropped"], "self-tie") + " dropped"]
    found += [counted(draft.rows_skipped, "title or comment row") + " skipped"] * bool(draft.rows_skipped)
    ignored = ["direction"] * (not options.directed) + ["weights"] * (options.weight is None)
    found += [f"any {' and '.join(ignored)} ignored"] * bool(ignored)
    facts = [f"Read {counted(len(graph), 'firm')} and {counted(graph.number_of_edges(), 'tie')}: {', '.join(found)}."]
    link = "to watch" if options.directed else "and"
    ties = [f"{shown(one)} {link} {shown(other)}" for one, other in first_ties]
    where = f"The firms were read from {draft.source}; the" if draft.source else "The"
    facts += [f"{where} first tie {'sets' if options.directed else 'joins'} {tie}." for tie in ties[:1]]
    about["unused"] = " ".join(
        f"{shown(title)} was not used; if it is each firm's {part}, give {give(part, title)} to Industry.read."
        for part, title in draft.unused().items()
    )
    about["guesses"] = "\n".join([f"{OPENING} {'; '.join(ties) or 'none'}.", *notes.guesses]) if notes.guesses else ""
    about["report"] = f"{about['guesses']}\n{' '.join([*facts, *notes.facts, about['unused']])}".strip()


def _note_oddities(draft: Draft, names: list[str], ends: np.ndarray, ties: int) -> None:
    notes, firms = draft.notes, len(names)
    note_lookalikes(draft, names)
    if firms > 3 and ties == comb(firms, 2) and not draft.options.directed and draft.options.weight is None:
        remedy = "Only 0 or a blank is no tie" if draft.is_matrix else f"If a column says which are, give {give('tie')}"
        if firms > 5 and draft.options.tie is None:
            notes.guess("Every firm was tied to every other", rival=f"{remedy}.")
        else:
            notes.say(f"Every firm is tied to every other. {remedy}.")
    if draft.mutual >= draft.ties > 0:
        notes.guess("The file gives its ties no direction, so each was taken to run both ways")
    elif draft.is_matrix and draft.options.directed and ties > 2 and len(set(np.less(*draft.pairs.T))) == 1:
        rival = f"If they run both ways, leave out {give('directed')}."
        notes.guess("The matrix fills one triangle, and its ties were taken to run one way", rival=rival)
    matrix = coo_array((np.ones(len(ends), bool), tuple(ends.T)), shape=(firms, firms))
    if (largest := np.bincount(csgraph.connected_components(matrix, directed=False)[1]).max()) < 0.9 * firms:
        reach = f"The largest connected group holds only {largest:,} of the firms ({largest / firms:.0%})"
        notes.say(f"{reach}, and adoption cannot spread from one group to another.")


def settle_zeros(draft: Draft) -> None:
    """A list of every possible pair is a matrix in long form, where 0 means no tie. Elsewhere 0 is a weight."""
    zeros = {value for value in set(draft.values) if marks_tie(value) is False}
    if not zeros or draft.options.tie == "":
        return
    ends, is_tied = draft.pairs, np.array([value not in zeros for value in draft.values])
    if draft.options.tie is not None:
        return draft.keep_ties(is_tied)
    firms, (down, across) = len(draft.numbers), (len(np.unique(side)) for side in ends.T)
    is_two_sided = down + across == firms and min(down, across) > 1 and firms > 4
    listed = len(np.unique(_codes(ends[ends[:, 0] != ends[:, 1]], firms)))
    possible = down * across if is_two_sided else comb(firms, 2)
    where, rows = draft.decider and f" in column {draft.decider!r}", counted(int((~is_tied).sum()), "row")
    decides, every_row = give("tie", draft.decider or "weight"), give("tie", "")
    if firms > 3 and listed >= possible - possible // 10 and is_tied.any():
        every = "every" if listed == possible else "nearly every"
        if draft.rival_deciders:
            cause = f"{every} pair is listed, and columns {draft.rival_deciders} differ on which are tied"
            raise Problem(f"{cause}. Give {give('tie')} the column that says so, or {every_row} if all are.")
        reading = f"{every.capitalize()} pair is listed, so 0, no or a blank{where} is no tie ({rows})"
        draft.notes.guess(reading, decides, f"If every row is a tie, give {every_row}.")
        return draft.keep_ties(is_tied)
    reading = f"A weight of 0 still counts as a tie ({rows})"
    rival = f"If 0, no or a blank{where} means no tie, give {decides}."
    if draft.is_weight or 2 * listed > possible:
        return draft.notes.guess(reading, every_row, rival)
    draft.notes.say(f"{reading}. {rival}")


def _names(draft: Draft) -> list[str]:
    """Labels where there are any. Firms that share one are told apart by their ids."""
    ids = list(draft.numbers)
    if not draft.labels:
        return ids
    names = [draft.labels.get(number) or each for number, each in enumerate(ids)]
    uses = Counter(names)
    shared = sorted((ids[number], number) for number, name in enumerate(names) if uses[name] > 1)
    for each, number in shared:
        while names[number] in uses:
            names[number] += f" ({each})"
        uses[names[number]] = 1
    if shared:
        example = shown(names[shared[0][1]])
        draft.notes.say(f"{len(shared):,} firms share names, and have their ids added, as in {example}.")
    return names


def note_lookalikes(draft: Draft, names: list[str]) -> None:
    """A few codes may well be different firms. Many, or names typed into a table, suggest one firm spelled twice."""
    spellings: dict[str, str] = {}
    alike = []
    is_padded = any(name[0] == "0" != name for name in names)
    for name in names if is_padded else filterfalse(str.isdigit, names):
        key = "".join(normalize("NFKC", name).casefold().replace("’", "'").split())
        key = (key.rpartition("[")[0] or key).rstrip(".:*†").lstrip("0")  # without the mark of a footnote
        if (first := spellings.setdefault(key, name)) != name:
            alike.append((first, name))
    if alike := sorted(alike, key=lambda pair: not _is_word(pair[0])):
        example = " and ".join(shown(name.lstrip(OTHER_KIND)) for name in alike[0])
        reading = f"Names that differ only as {example} do were kept apart"
        if len(alike) > max(3, len(names) / 20) or (_is_word(alike[0][0]) and draft.source):
            pairs = counted(len(alike), "pair")
            return draft.notes.guess(f"{reading} ({pairs})", rival="If they are one, spell them alike.")
        draft.notes.say(f"{reading}.")


def _is_word(name: str) -> bool:
    return len(name) > 2 and not any(map(str.isdigit, name))


def _codes(ends: np.ndarray, firms: int, is_directed: bool = False) -> np.ndarray:
    """A number for each tie, which its repeats share."""
    one, other = (ends if is_directed else np.sort(ends, axis=1)).T
    return one * firms + other
