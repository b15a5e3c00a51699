# Publishes the site that a green run of test.yml built from main.
# In the repository's settings, Pages must have "GitHub Actions" as its source.
name: pages

on:
  workflow_run:
    workflows: [test]
    types: [completed]
    branches: [main]

permissions:
  actions: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    # A pull request can come from a fork's branch that is called main too.
    if: github.event.workflow_run.conclusion == 'success' && github.event.workflow_run.event != 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - run: gh run download "$RUN" --repo "$GITHUB_REPOSITORY" --name site --dir build/site
        env:
          GH_TOKEN: ${{ github.token }}
          RUN: ${{ github.event.workflow_run.id }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
