"""``python -m xlmech``, for when the ``xlmech`` command is not on the path."""

from .cli import main

main()
