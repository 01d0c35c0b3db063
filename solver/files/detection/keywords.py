"""The words by which headings are recognised. Those in other languages than English are model-made."""

import re
import unicodedata
from functools import lru_cache

from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.sheet import ALTERNATIVE_WORDS, CRITERION_WORDS, EXPERT_WORDS, Row
from solver.files.plans.plan import Meaning
from solver.project.names import fold


@lru_cache(maxsize=4096)
def normalise_heading(text: str) -> str:
    """A heading as lower-case words, with no accents or punctuation: “BestToOthers:” is “best to others”."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:1000])
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", fold(spaced))).replace("ı", "i")
    return " ".join(re.sub(r"[!-\"$-/:-@\[-`{-~…–—‘’“”¿¡«»]", " ", letters).split())


def _words(listing: str) -> frozenset[str]:
    return frozenset(map(normalise_heading, listing.split(",")))


def column_headed(row: Row, words: frozenset[str]) -> int:
    """The first column with one of the headings, or 0."""
    return next((place for place in row.cells if normalise_heading(row.text(place)) in words), 0)


CRITERION = frozenset(CRITERION_WORDS) | _words(
    "criterion name, criteria name, names of criteria, attributes, factors, indicator, indicators, barrier, barriers,"
    "nama kriteria, kriter adı,"
    "sub-criterion, sub-criteria, subcriterion, subcriteria, criterio, criterios, critère, critères, kriterium,"
    "kriterien, kriter, kriterler, kriteria, kryterium, критерий, критерии, 准则, 指标, 标准, मानदंड, معیار"
)
ALTERNATIVE = frozenset(ALTERNATIVE_WORDS) | _words(
    "alternative name, candidates, alternativa, alternativas, alternativen, alternatif, alternatifler, alternatywa,"
    "альтернатива, 方案, विकल्प, گزینه"
)
KINDS_OF_ALTERNATIVE = _words("site, sites, supplier, suppliers, location, locations, vendor, alt")
ALTERNATIVE_CODE = _words("ai, a_i")
CRITERION_CODE = _words("cj, c_j, ci, criterion no, criterion id, criterion code, criteria id, criteria code, symbol")
NAME = _words("name, names, nombre, nome, nom, naam, nama, isim, nazwa, название, имя, 名称, 姓名, नाम, نام")
EXPERT = frozenset(EXPERT_WORDS) | _words(
    "expert name, expert id, respondents, respondent id, respondent name, participant id, voter, rater, evaluator,"
    "your name, full name, what is your name, experto, especialista, experte, uzman, pakar, ahli, responden,"
    "teilnehmer, participante, encuestado, katılımcı, эксперт, 专家, विशेषज्ञ, خبره"
)
EMAIL = _words("email, e-mail, mail, email address, e-mail address, recipient email, username, correo, courriel")
GROUP = _words("group, label, group label, grupo, groupe, gruppe, grup, kelompok")
PARENT = _words("parent, main criterion, main criteria, category, dimension")
DESCRIPTION = _words(
    "description, note, notes, comment, comments, descripción, descrição, beschreibung, açıklama, keterangan"
)
UNIT = _words("unit, units, unidad, unidade, unité, einheit, birim, satuan, jednostka, 单位, واحد")
WEIGHT = _words(
    "wt, weight, weights, w, wj, w_j, criteria weights, criterion weight, weighting, weightage, peso, pesos, poids,"
    "gewicht, gewichte, gewichtung, ağırlık, ağırlıklar, bobot, waga, wagi, вес, веса, 权重, भार, وزن"
)
IMPORTANCE = _words("importance, priority, relative importance")  # weights, unless they name an alternative
DIRECTION = _words(
    "better, type, types, sign, direction, objective, objectives, impact, impacts, goal, optimum, criteria type,"
    "criterion type, min/max, max/min, cost/benefit, benefit/cost, tipo, sentido, sens, typ, richtung, tür, yön,"
    "jenis, tipe, тип, 类型, نوع"
)
COUNTER = _words("#, no, nr, id, index, number, num, code, s/n, sl no, código, kode, kod, 序号")
_MATRIX = _words(
    "decision matrix, decision table, performance matrix, performance table, evaluation matrix, matriz de decisión,"
    "matriz de decisão, matrice de décision, entscheidungsmatrix, karar matrisi, matriks keputusan, 决策矩阵"
)
_IN_A_RESULT = _words("rank, ranking, topsis, vikor, promethee, moora, waspas")
_RESULT = _words(
    "rank, ranks, ranking, score, scores, total, total score, final score, final rank, overall, utility, preference,"
    "closeness, result, sum, average, mean, topsis, vikor, saw, rang, rango, puntuación, sıra, peringkat, 排名"
)
TOTAL = _words(
    "total, totals, grand total, sum, average, mean, median, geomean, geometric mean, std dev, stdev, min, max,"
    "minimum, maximum, ideal, anti-ideal, toplam, ortalama, jumlah, summe, media, moyenne"
)
TIMES = _words(
    "timestamp, time stamp, start time, completion time, last modified time, start date, end date, recorded date,"
    "marca temporal, carimbo de data/hora, horodateur, zeitstempel, zaman damgası, cap waktu, 时间戳记"
)
BOOKKEEPING = TIMES | _words(
    "response type, status, ip address, progress, duration (in seconds), finished, response id, recipient last name,"
    "recipient first name, external reference, external data reference, location latitude, location longitude,"
    "distribution channel, user language, collector id"
)
EXAMPLE = _words("example, examples, ejemplo, exemplo, exemple, beispiel, voorbeeld, örnek, contoh, 示例, مثال")
VALUE = _words("rating, value, score")
CORNER_WORDS = (
    _words("min, minimum, low, lowest, lower, l"),
    _words("likely, most likely, mode, modal, mid, middle, m"),
    _words("max, maximum, high, highest, upper, u"),
)
LOW, MIDDLE, HIGH = range(3)

LONGEST_LABEL = 5  # words
_OF_WEIGHTS = _words(
    "of, the, in, criteria, criterion, attribute, attributes, final, global, local, normalised, normalized, optimal,"
    "mean, average, avg, aggregated, group, relative, importance, priority, subjective, objective, combined, crisp,"
    "fuzzy, defuzzified, bwm, fbwm, ahp, fahp, entropy, critic, bayesian, vector, value, values, %, pct, percent,"
    "percentage, j, i, kriteria, kriter, normalisasi, preferensi, criterio, criterios, de, des, del, dos, critères"
)

_BEST = _words(
    "best, bo, bto, b2o, bj, most, first choice, mejor, más importante, melhor, mais importante, meilleur,"
    "plus important, beste, bestes, besten, wichtigste, wichtigsten, migliore, terbaik, paling penting, en iyi,"
    "en önemli, najlepsze, лучший, 最优, 最佳, 最好, 最重要, सर्वश्रेष्ठ, بهترین"
)
_WORST = _words(
    "worst, ow, otw, o2w, jw, least, last choice, peor, menos importante, pior, pire, moins important, schlechteste,"
    "schlechtestes, schlechtesten, unwichtigste, unwichtigsten, slechtste, peggiore, terburuk, tidak penting,"
    "en kötü, en önemsiz, en az önemli, najgorsze, худший, 最差, 最劣, 最不重要, بدترین"
)
_LINKS = _words(
    "to, the, vs, over, other, others, all, vector, criterion, criteria, a, al, el, los, otros, ao, aos, o, os, outros,"
    "au, aux, le, autres, zu, zum, anderen, andere, ke, lainnya, lain, diğerleri, row, comparison, score"
)
_SIGNS = dict.fromkeys(("+", "↑"), Meaning.HIGHER) | dict.fromkeys(("-", "−", "↓", "(1)", "1-"), Meaning.LOWER)
_HIGHER = _words("max, maximum, maximise, maximize, benefit, beneficial, profit, higher, more, positive, up, b")
_HIGHER |= _words("benificial, ben, benf, favourable, favorable, larger, maximisation, maximization, gain, desirable")
_HIGHER |= _words("higher the better, larger is better, more is better, maks")
_HIGHER |= _words("higher is better, beneficio, bénéfice, nutzen, fayda, keuntungan, zysk, 效益")
_LOWER = _words("min, minimum, minimise, minimize, cost, non-beneficial, non-benefit, lower, less, negative, down, c")
_LOWER |= _words("nb, n.b., nonbeneficial, non-benificial, non-ben, non-benf, unfavourable, unfavorable, smaller")
_LOWER |= _words("minimisation, minimization, lower the better, smaller is better, less is better, loss, undesirable")
_LOWER |= _words("lower is better, costo, coste, custo, coût, kosten, maliyet, biaya, koszt, 成本")


def _holds(text: str, words: frozenset[str]) -> bool:
    spaced = f" {re.sub(r'(?<=[a-z]{2})(?=[0-9]+( |$))', ' ', normalise_heading(text))} "
    return any(f" {word} " in spaced or (word >= "\u2e80" and word in spaced) for word in words)


def mentions_best_or_worst(text: str) -> bool:
    return _holds(text, _BEST) or _holds(text, _WORST)


def mentions_weights(text: str) -> bool:
    """Whether a label is one of weights, such as “BWM_weight” or “Weights (%)”, and not “Weighted score”."""
    words = normalise_heading(text).split()
    if not words or len(words) > LONGEST_LABEL:
        return False
    others = [word for word in words if word not in WEIGHT]
    return " ".join(words) in WEIGHT or (len(others) < len(words) and set(others) <= _OF_WEIGHTS)


def best_or_worst_sign(text: str) -> int:
    """1 if a text speaks of the best, -1 if of the worst, and 0 if of both or neither."""
    return int(_holds(text, _BEST)) - int(_holds(text, _WORST))


def side_named(text: str) -> Meaning | None:
    """BO or OW, for a label that says nothing else, such as “Best-to-Others (1-9)”."""
    words = normalise_heading(re.sub(r"\(.*\)", "", text)).split()
    rest = " ".join(word for word in words if word not in _LINKS)
    joined = "".join(words)
    if rest in _BEST or joined in ("bo", "bto", "besttoothers", "besttoother"):
        return Meaning.BO
    if rest in _WORST or joined in ("ow", "otw", "otherstoworst", "othertoworst"):
        return Meaning.OW
    return None


def is_a_matrix_title(text: str) -> bool:
    return _holds(text, _MATRIX)


def is_result(heading: str) -> bool:
    """Whether a heading names another tool's output. “Credit score” is a criterion, but “TOPSIS score” is not."""
    return normalise_heading(heading) in _RESULT or bool(_IN_A_RESULT.intersection(normalise_heading(heading).split()))


def corner_named(text: str) -> int | None:
    return next((number for number, words in enumerate(CORNER_WORDS) if normalise_heading(text) in words), None)


@lru_cache(maxsize=4096)
def direction_named(text: str) -> Meaning | None:
    sign = fold(text)
    if sign in _SIGNS:
        return _SIGNS[sign]
    if re.search(r"\d", sign):
        return _direction_of_number(sign)
    if normalise_heading(sign) in _HIGHER:
        return Meaning.HIGHER
    return Meaning.LOWER if normalise_heading(sign) in _LOWER else None


def _direction_of_number(text: str) -> Meaning | None:
    try:
        return {1.0: Meaning.HIGHER, -1.0: Meaning.LOWER}.get(Notation().number(text))
    except NumberError:
        return None


def is_code(text: str) -> bool:
    """Whether a text is a code such as “C1” or “A-12”, as opposed to a name."""
    return bool(re.fullmatch(r"[^\W\d_]{1,2}[ _.-]?\d{1,4}", text))
