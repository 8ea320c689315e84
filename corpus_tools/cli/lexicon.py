"""`garsynas lexicon`."""

from pathlib import Path
from typing import get_args

import click

from corpus_tools.cli import options
from corpus_tools.cli.streams import name_of, read_input, write_output
from lexicon import explain, format_lexicon, make_lexicon, read_overrides
from lexicon.dictionaries import DictionaryFormat, is_dictionary, parse_entries
from lexicon.lexicons import Units, words_of, written_as
from lexicon.phonetics.alphabets import Alphabet
from lexicon.phonetics.phones import PhoneSet


@click.command()
@options.text_file
@click.option(
    "--alphabet",
    type=click.Choice(get_args(Alphabet), case_sensitive=False),
    default="lrn",
    show_default=True,
    help="The phonetic alphabet: SAMPA-LT as the LRN corpus writes it (lrn), as Kaunas tools "
    "write it (sampa), or IPA.",
)
@click.option(
    "--set",
    "phone_set",
    type=click.Choice(get_args(PhoneSet), case_sensitive=False),
    metavar=f"[{'|'.join(get_args(PhoneSet))}]",
    default="MKD",
    show_default=True,
    help="The phone set. Its letters tell what is marked: M is palatalisation (softness), K is "
    "stress, and D keeps mixed diphthongs as units.",
)
@click.option(
    "--units",
    type=click.Choice(get_args(Units), case_sensitive=False),
    default="phonemes",
    show_default=True,
    help="The units of the pronunciations. Syllables are always spelled as in the LRN corpus.",
)
@options.dictionary_format
@click.option(
    "--explain", "explains", is_flag=True, help="Show the rules that were applied to each word."
)
@click.option(
    "--convert",
    is_flag=True,
    help="Read FILE as a dictionary, and write its entries in the chosen format.",
)
@options.prefixes
@options.dictionary
@options.exceptions
def lexicon(
    file: Path,
    alphabet: Alphabet,
    phone_set: PhoneSet,
    units: Units,
    dictionary_format: DictionaryFormat,
    explains: bool,
    convert: bool,
    prefixes: bool,
    dictionary: Path | None,
    exceptions: Path | None,
) -> None:
    """Make a pronunciation dictionary (G2P) from a text or word list.

    Each distinct word that is said in FILE, or in standard input, gets a line for each variant,
    likeliest first. Accents in the input are obeyed, and stay in the first column.

    \b
    Examples:
      garsynas lexicon news.txt > news.dict
      echo "apgadintas" | garsynas lexicon --explain
      garsynas lexicon --convert names.pls --format htk
    """
    if convert and (explains or prefixes or dictionary or exceptions):
        raise click.UsageError("--convert uses no rules, so it takes no option that concerns them.")
    overrides = read_overrides(dictionary=dictionary, exceptions=exceptions)
    text = read_input(file)
    if not convert and is_dictionary(text):
        click.echo(f"Warning: {name_of(file)} looks like a dictionary; see --convert.", err=True)
    if explains:
        for word in dict.fromkeys(words_of(text, overrides)):
            write_output(
                explain(
                    word,
                    alphabet=alphabet,
                    phone_set=phone_set,
                    prefixes=prefixes,
                    overrides=overrides,
                )
            )
        return
    if convert:
        listed, aliases = parse_entries(text, name_of(file))
        entries = written_as(listed, alphabet, phone_set, units)
        for written, _ in aliases:
            click.echo(f'Warning: the alias for "{written}" has no phonemes; left out.', err=True)
    else:
        entries = make_lexicon(
            text,
            alphabet=alphabet,
            phone_set=phone_set,
            units=units,
            prefixes=prefixes,
            overrides=overrides,
        )
    write_output(format_lexicon(entries, dictionary_format))
