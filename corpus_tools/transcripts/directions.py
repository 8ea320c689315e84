"""What a script holds besides its speech: cues, speakers' names and titles."""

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
_LONGEST_TITLE = 12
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
        return "\n" if is_name and found.start() else "" if is_name else found[0]

    return _ENCLOSED.sub(_unless_cue, _LABEL.sub(unlabelled, text))


def titles_among(sentences: Sequence[str]) -> set[int]:
    """The places of short lines with no full stop that open a script or stand in capitals."""
    unfinished = [not _STOP.search(sentence) or _is_dateline(sentence) for sentence in sentences]
    if sum(unfinished) > len(sentences) / 2:
        return set()
    has_case = not all(sentence.isupper() for sentence in sentences)
    return {
        place
        for place, sentence in enumerate(sentences)
        if unfinished[place] and len(sentence.split()) <= _LONGEST_TITLE
        if (place < _MOST_TITLES_FIRST and all(unfinished[:place]))
        or (has_case and sentence.isupper())
    }


def _is_dateline(sentence: str) -> bool:
    return sentence.endswith((" d.", " val.", " m.")) and len(sentence.split()) < 9


def _unless_cue(found: re.Match[str]) -> str:
    """What ends a line by itself is a cue; elsewhere only what names a sound is."""
    inside, rest = found["inside"], found.string[found.end() : found.end() + 3]
    is_alone = found["apart"] is not None and (
        not rest.strip(" \t") or rest.lstrip(" \t.")[:1] == "\n"
    )
    return "" if is_alone or _CUE.fullmatch(inside) else found[0]
