"""Sphinx's settings for the book."""

project = html_title = "Mechanism kinematics"
extensions = ["myst_nb", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
include_patterns = ["*.md", "reference/*.md", "notebooks/*.ipynb", "exercises/*.ipynb"]
# Neither is a fault in a notebook: a heading that skips a level, and code with no known colors.
suppress_warnings = ["myst.header", "misc.highlighting_failure"]
smartquotes = False
add_module_names = False
toc_object_entries_show_parents = "hide"

nb_execution_mode = "off"
nb_render_markdown_format = "myst"  # For the tables and formulas that cells compute.
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
myst_enable_extensions = ["dollarmath", "strikethrough"]
myst_dmath_allow_labels = False
myst_heading_anchors = 6
myst_heading_slug_func = "kincourse.book.markdown.anchor"

html_theme = "furo"
html_static_path = ["static"]
html_extra_path = ["extra"]
html_css_files = ["book.css"]
html_js_files = [("book.js", {"defer": "defer"})]
html_favicon = "static/icon.svg"
html_copy_source = html_show_copyright = html_show_sphinx = False
html_use_index = html_domain_indices = False
html_theme_options = {
    "top_of_page_buttons": [],
    "light_css_variables": {
        f"color-brand-{use}": "#0067a3" for use in ("primary", "content", "visited")
    },
    "dark_css_variables": {
        f"color-brand-{use}": "#4ba6e0" for use in ("primary", "content", "visited")
    },
}
