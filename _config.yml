title: mutlib
author: the mutlib developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "**.ipynb_checkpoints", "node_modules"]

# The site shows stored outputs; `mutlib reproduce --book` stores fresh ones in a copy first.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  home_page_in_navbar: true

sphinx:
  extra_extensions: [mutlib.publishing.extension, sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon]
  config:
    html_title: mutlib
    html_context: { default_mode: light }
    html_theme_options:
      navbar_persistent: [] # or there are two search buttons
    # In docstrings, backticks mark code, and types are words for the reader and not links.
    default_role: literal
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    autodoc_default_options:
      exclude-members: growth, growth_jacobian, species, solve_equilibria, table
    napoleon_use_param: false # keeps "m1, m2" as one entry
    napoleon_custom_sections: [[Attributes, params_style], [Species, params_style]]
    nitpick_ignore_regex: [["py:.*", ".*"]]
    toc_object_entries: false
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_render_plugin: mutlib
    nb_render_markdown_format: myst
    # No page asks another host for a script, and no page shows a widget that needs a kernel.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
