"""Text, Markdown, LaTeX, pictures and worksheets, all drawn from results and step records."""
