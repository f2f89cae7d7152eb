title: A Few Misfits, Replicated
author: the misfits contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, node_modules, results, build, docs, tests, benchmarks, "data/*.md", "*.md"]

execute:
  execute_notebooks: force

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

html:
  use_multitoc_numbering: false
  home_page_in_navbar: true
  extra_footer: >-
    An independent replication of <em>When a Few Misfits Trigger Digital Adoption Cascades</em>,
    by Esteve Almirall, Steve Willmott and Ulises Cortés.

sphinx:
  recursive_update: true
  extra_extensions: [misfits.book.site.extension]
  config:
    html_context: {default_mode: auto}
    default_role: literal
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    html_theme_options:
      navbar_persistent: []
      use_download_button: false
