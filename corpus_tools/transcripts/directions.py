"""Find what a script holds that is not read aloud: cues, speakers' names and titles."""

import re
from collections import Counter
from collections.abc import Sequence

_BRACKETED = re.compile(r"\[[^\[\]]{0,300}\]|[♪♫][^♪♫\n]{0,200}[♪♫]|[♪♫]")
_ENCLOSED = re.compile(
    r"(?m)(?P<apart>^[ \t]*|(?<=[.!?…] ))?[({<](?P<inside>[^(){}<>]{1,300})[)}>]"
)
_CUE = re.compile(
    r"(?i)(?:\w+ )?(?:muzik(?:a|inė|inis)|pauzė|juokas|juokiasi|plojimai|garsas|(?:garso )?įrašas"
    r"|interviu|reportažas|vinjetė|šaukinys|užsklanda|intarpas|signalas|triukšmas|kosulys|tyla"
    r"|sinchronas|džinglas|jingle|music|pause|silence|noise)\b[^()]{0,40}"
)
_NAME = r"[^\W\d_a-ząčęėįšųūž][\w.-]{0,30}"
_LABEL = re.compile(
    rf"(?m)^[ \t]*({_NAME}(?: (?:{_NAME}|\d+)){{0,3}}(?: \([^()\n]{{1,40}}\))?)"
    r" ?:(?!\S)[ \t]*(?=(.?))"
)
_ROLE = re.compile(
    r"(?i)diktor|vedėj|korespondent|žurnalist|reporter|kalbėtoj|pranešėj|balsas|speaker"
)
_STOP = re.compile(r"[.!?…][\"'“”’»)]*$")
# In words: a longer line is a sentence, even if it lacks a full stop or ends like a date.
_LONGEST_TITLE, _LONGEST_DATELINE = 12, 8
# In lines: how many titles may open a script.
_MOST_TITLES_FIRST = 4


def without_directions(text: str) -> str:
    """Leave out cues in brackets, and the speakers' names that lead lines.

    >>> without_directions("DIKTORIUS: Labas [muzika] rytas (LRT). (Pauzė.)")
    'Labas  rytas (LRT). '
    """
    text = _BRACKETED.sub("", text)
    labels = Counter(found[1] for found in _LABEL.finditer(text))

    def unlabelled(found: re.Match[str]) -> str:
        label, following = found.groups()
        # A headline such as "Premjeras: mokesčiai nedidės" is read aloud.
        is_marked = labels[label] > 1 or " " in label or (label.isupper() and not text.isupper())
        is_name = _ROLE.search(label) or (is_marked and not following.islower())
        if not is_name:
            return found[0]
        return "\n" if found.start() else ""

    return _ENCLOSED.sub(_unless_cue, _LABEL.sub(unlabelled, text))


def titles_among(sentences: Sequence[str]) -> set[int]:
    """Find the indices of titles: short lines with no full stop, at the start or in capitals.

    If most lines lack a full stop, that tells nothing, and none is a title.
    """
    unfinished = [not _STOP.search(sentence) or _is_dateline(sentence) for sentence in sentences]
    if sum(unfinished) > len(sentences) / 2:
        return set()
    has_case = not all(sentence.isupper() for sentence in sentences)
    return {
        index
        for index, sentence in enumerate(sentences)
        if unfinished[index] and len(sentence.split()) <= _LONGEST_TITLE
        if (index < _MOST_TITLES_FIRST and all(unfinished[:index]))
        or (has_case and sentence.isupper())
    }


def _is_dateline(sentence: str) -> bool:
    """Tell whether a short line's full stop is only that of an abbreviation in a date or time."""
    return sentence.endswith((" d.", " val.", " m.")) and len(sentence.split()) <= _LONGEST_DATELINE


def _unless_cue(found: re.Match[str]) -> str:
    """Delete a bracketed match if it is a cue: it ends a line by itself, or names a sound."""
    inside, rest = found["inside"], found.string[found.end() : found.end() + 3]
    is_alone = found["apart"] is not None and (
        not rest.strip(" \t") or rest.lstrip(" \t.")[:1] == "\n"
    )
    return "" if is_alone or _CUE.fullmatch(inside) else found[0]
