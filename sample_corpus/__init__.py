"""Three synthetic bulletins to try garsynas on, and the script that makes them."""
