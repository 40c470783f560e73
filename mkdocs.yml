site_name: symwave handbook
site_description: The classical formulas for extreme waves, derived, evaluated, certified and checked

# A page that is not listed is added at the end. A pattern stands for the pages that are not listed before it.
nav:
  - Home: index.md
  - Guides:
      - guides/check.md
      - guides/table.md
      - guides/import.md
      - guides/measurements.md
  - Conventions: conventions.md
  - Formulary: formulary.md
  - Errata: errata.md
  - Approximations: approximations.md
  - Derivations:
      - derivations/README.md
      - derivations/rice_law.md
      - derivations/crest_moments.md
      - derivations/highest_crest.md
      - derivations/*.md
  - Tools:
      - guide.md
      - checks.md
      - audit.md
      - simulations.md
      - claims.md
      - tables.md
      - figures.md
      - ecosystem.md
  - Measurements:
      - extremes.md
      - record.md
      - files.md
  - Waves:
      - spectra.md
      - seas.md
      - crossings.md
      - periods.md
      - lifetime.md
  - Extreme values:
      - gumbel.md
      - weissman.md
      - laws.md
      - tails.md
  - Internals:
      - accuracy.md
      - speed.md
      - precise.md
      - certified.md
      - architecture.md
      - handbook.md

theme:
  name: material
  custom_dir: handbook/theme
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

hooks: [handbook/site_hooks.py]

markdown_extensions:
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
