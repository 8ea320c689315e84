"""From a folder of recordings and scripts to a corpus folder."""
