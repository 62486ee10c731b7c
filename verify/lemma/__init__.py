"""The lemma on local replacement, which docs/local-replacement.md states and proves.

A verdict rests on `templates` and `outline`, which cut the rules into gadgets and check the lemma's conditions; on
`amounts`, which has the shares and prices; on the `checker` of a `witness`, with its `enumeration`;
and on the `legality` of the new parameter.
It does not rest on `soundness` and `completeness`, which search for a witness, nor on `hunting` and `maps`.
"""
