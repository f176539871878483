"""What Jupyter shows for a `Displayable`."""

from exactlp.present.rendering import render


def typeset(thing: object) -> str:
    """Markdown with LaTeX between dollar signs, which every notebook front end typesets."""
    return render(thing, "markdown")
