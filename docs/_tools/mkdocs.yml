site_name: symwave handbook
site_description: The classical formulas for extreme waves, derived, evaluated, certified and checked
docs_dir: ..
site_dir: ../../site
exclude_docs: /_tools/

# A page that is not listed is added at the end. A pattern stands for the pages that are not listed before it.
nav:
  - Home: index.md
  - Guides:
      - guides/check.md
      - guides/table.md
      - guides/import.md
      - guides/measurements.md
      - guides/conventions.md
  - Topics:
      - topics/spectra.md
      - topics/seas.md
      - topics/crossings.md
      - topics/real-seas.md
      - topics/any-law.md
      - topics/periods.md
      - topics/lifetime.md
      - topics/gumbel.md
      - topics/weissman.md
      - topics/laws.md
      - topics/tails.md
      - topics/general.md
      - topics/extremes.md
      - topics/record.md
  - Reference:
      - reference/commands.md
      - Python API:
          - reference/api/symwave.md
          - reference/api/*.md
      - reference/formulary.md
      - reference/errata.md
      - reference/approximations.md
      - reference/layers.md
      - reference/formulas.md
      - reference/own-formulas.md
      - reference/latex.md
      - reference/audit.md
      - reference/claims.md
      - reference/files.md
      - reference/tables.md
      - reference/figures.md
      - reference/ecosystem.md
  - Derivations:
      - derivations/README.md
      - derivations/rice_law.md
      - derivations/crest_moments.md
      - derivations/highest_crest.md
      - derivations/*.md
  - Internals:
      - internals/accuracy.md
      - internals/speed.md
      - internals/precise.md
      - internals/architecture.md
      - internals/*.md

theme:
  name: material
  custom_dir: theme
  font: false
  icon:
    logo: material/waves
  features: [navigation.indexes, navigation.footer, search.highlight, toc.follow]

extra_css: [assets/handbook.css]
extra:
  generator: false
  polyfills: [assets/iframe-worker.js]

plugins:
  - search:
      # Names such as highest_mean are found by each of their words.
      separator: '[\s\-,:;!=\[\]()"`/_]+|\.(?!\d)'
  - offline

hooks: [site_hooks.py]

markdown_extensions:
  - md_in_html
  - pymdownx.escapeall
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
