"""A web page that holds no script and loads nothing, so that it reads the same offline."""

from html import escape

STYLE = """
body { font: 17px/1.55 system-ui, sans-serif; max-width: 54rem; margin: auto; padding: 1rem }
img { max-width: 100%; height: auto }
table { display: block; overflow-x: auto; border-collapse: collapse; font-size: 15px }
th, td { padding: .3rem .7rem; border-bottom: 1px solid #ddd; vertical-align: top }
li, p, h3 { overflow-wrap: anywhere }
.text { white-space: pre-wrap }
.anchor-link { display: none }
"""
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def page(title: str, body: str, style: str = "") -> str:
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{escape(title)}</title>
<style>{STYLE}{style}</style>
<main>{body}</main>
</html>
"""
