rule shard:
    input:
        sequences=SEQUENCES,
        scoring=scoring_files(),
    output:
        temp(SHARD),
    log:
        LOGS / "shard_{scatteritem}.log",
    threads: 8
    resources:
        mem_mb=shard_memory,
        runtime=240,
    params:
        arguments=shard_arguments,
    shell:
        "seqcmp {params.arguments:q} --threads {threads} --output={output:q} -- {input.sequences:q} 2> {log:q}"


rule merge:
    input:
        gather.shards(SHARD),
    output:
        OUTPUT,
    log:
        LOGS / "merge.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=240,
    shell:
        "seqcmp merge --threads {threads} --output={output:q} -- {input:q} 2> {log:q}"
