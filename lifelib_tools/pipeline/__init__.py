"""Run notebooks, compare them with expectations, publish them, and write the errata."""

import sys
from typing import Any, cast

# JupyterLab installs this optional checker of IRIs, and jsonschema then builds its grammar in every
# process that reads a notebook, which takes over a second. No notebook's schema has an IRI.
sys.modules.setdefault("rfc3987_syntax", cast(Any, None))
