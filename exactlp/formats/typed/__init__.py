"""Models as people type them: LP's spellings, with a person's meaning."""
