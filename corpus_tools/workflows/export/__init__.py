"""Write a corpus for other toolkits."""
