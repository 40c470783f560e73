"""From tables to one series: the column of values, and the rows that count."""
