from corpus_tools.cli import main

main(prog_name="garsynas")
