from elicitation.jobs.runs import JobOutput
from elicitation.models import Project
from elicitation.results.artifacts import Artifact, ArtifactKind
from elicitation.results.cache import CacheKey, ResultCache, key_for
from elicitation.results.sources import ResultSource

KEY = CacheKey("/projects/1/results/", "a version", 0, "2030-01-02")


def page(name):
    return Artifact(ArtifactKind.PAGE, name, "")


def output(size):
    return JobOutput({}, b"x" * size)


def kept(cache, names):
    return "".join(name for name in names if cache.output(KEY, page(name)))


def test_what_was_used_longest_ago_goes_first():
    cache = ResultCache(capacity=60_000)
    for name in "abc":
        cache.put_output(KEY, page(name), output(20_000))
    cache.output(KEY, page("a"))
    cache.put_output(KEY, page("d"), output(20_000))
    assert kept(cache, "abcd") == "acd"


def test_an_entry_that_is_stored_again_is_counted_once():
    cache = ResultCache(capacity=40_000)
    for name in "abbb":
        cache.put_output(KEY, page(name), output(20_000))
    assert kept(cache, "ab") == "ab"


def test_the_newest_entry_stays_however_large_it_is():
    cache = ResultCache(capacity=40_000)
    cache.put_output(KEY, page("a"), output(20_000))
    cache.put_output(KEY, page("b"), output(90_000))
    assert kept(cache, "ab") == "b"


def test_a_change_a_scope_and_an_erasure_each_give_another_key(answered):
    source = ResultSource(answered.pk, "/results/", answered)
    first = key_for(source)
    assert key_for(source) == first
    assert key_for(ResultSource(answered.pk, "/results/", answered, scope={"names": "hidden"})) != first
    answered.items.filter(name="Vapi").update(name="Renamed")
    assert key_for(source) != first and key_for(source, first.version) == first
    Project.objects.update(erasures=1)
    assert key_for(source, first.version) != first
