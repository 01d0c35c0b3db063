"""What each meaning is called where the analyst reads it."""

from solver.files.plans.plan import Meaning

COLUMN_TITLES = {
    Meaning.UNUSED: "Left out",
    Meaning.HEADING: "Heading",
    Meaning.EXPERT: "Expert",
    Meaning.GROUP: "Expert's group",
    Meaning.EXPERT_AND_GROUP: "Expert, group beneath",
    Meaning.EMAIL: "Mail address",
    Meaning.ABOUT: "About the expert",
    Meaning.CRITERION: "Criterion",
    Meaning.PARENT: "Parent criterion",
    Meaning.ALTERNATIVE: "Alternative",
    Meaning.DESCRIPTION: "Description",
    Meaning.FACT: "Fact",
    Meaning.UNIT: "Unit",
    Meaning.DIRECTION: "Direction",
    Meaning.WEIGHT: "Weight",
    Meaning.BEST: "The best",
    Meaning.WORST: "The worst",
    Meaning.LABEL: "Says BO or OW",
    Meaning.ANSWER: "Answers",
    Meaning.BO: "Best to others",
    Meaning.BO_MIN: "Best to others, min",
    Meaning.BO_MAX: "Best to others, max",
    Meaning.OW: "Others to worst",
    Meaning.OW_MIN: "Others to worst, min",
    Meaning.OW_MAX: "Others to worst, max",
    Meaning.BO_LIST: "All of best to others",
    Meaning.OW_LIST: "All of others to worst",
    Meaning.ITEM_LIST: "All the criteria",
    Meaning.MORE: "The more important",
    Meaning.LESS: "The less important",
    Meaning.RATING: "Rating",
    Meaning.HIGHER: "Higher is better",
    Meaning.LOWER: "Lower is better",
    Meaning.MIN: "Min",
    Meaning.MAX: "Max",
}
ROW_TITLES = COLUMN_TITLES | {Meaning.ENTRY: "Read", Meaning.WEIGHT: "Weights", Meaning.UNIT: "Units"}
DETAIL_TITLES = {Meaning.WEIGHT: "weights", Meaning.DIRECTION: "directions", Meaning.UNIT: "units"}
