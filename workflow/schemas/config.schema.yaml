$schema: "https://json-schema.org/draft/2020-12/schema"
description: One seqcmp comparison, and the number of its shards
type: object
properties:
  command:
    enum: [align, edit, lcs, identity, mutations, find, search]
    default: align
  queries:
    description: A sequence file
    $ref: "#/$defs/path"
  targets:
    description: A second file; without it the queries are compared with each other
    $ref: "#/$defs/path"
  options:
    description: Further options, quoted as in a shell
    type: string
    default: ""
  output:
    description: The merged result; its extension sets the format, and .gz compresses
    $ref: "#/$defs/path"
    default: results/pairs.tsv
  shards:
    type: integer
    minimum: 1
    default: 8
required: [queries]
additionalProperties: false
$defs:
  path:
    description: Snakemake reads braces as wildcards, and does not quote ' and \ safely for a cluster
    type: string
    pattern: ^[^'\\{}]+$
