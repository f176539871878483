"""What each kind of thing looks like, as the blocks of a document."""
