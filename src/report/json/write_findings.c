/* The members that findings add to the JSON of an experiment. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "report/findings/findings.h"
#include "writer.h"

static void put_flag(JsonWriter *w, const char *key, bool is_true) {
    buffer_add_text(json_put(w, key), is_true ? "true" : "false");
}

static void put_ruling(JsonWriter *w, const char *key, const Ruling *ruling) {
    json_open(w, key, '{', JSON_FLAT);
    json_put_string(w, "claim", ruling->claim);
    if (ruling->scenario && *ruling->scenario != '\0')
        json_put_string(w, "scenario", ruling->scenario);
    json_put_string(w, "figure", ruling->figure);
    json_put_string(w, "verdict", verdict_keys[ruling->verdict]);
    json_put_summary(w, "summary", ruling->summary);
    json_close(w, '}');
}

static void put_standing(JsonWriter *w, const Contender *contender) {
    if (contender->name)
        json_put_string(w, "name", contender->name);
    json_put_string(w, "requirements", verdict_keys[contender->weakest.verdict]);
    if (contender->weakest.figure)
        put_ruling(w, "weakest", &contender->weakest);
    put_flag(w, "fresh", contender->is_fresh);
}

/* Without fresh replications, it has only the figures that were watched. */
static void put_first(JsonWriter *w, const char *key, const Catalog *catalog,
                      const Answer *answer) {
    const Scenario *scenario = catalog->experiment->scenarios.items;
    json_open(w, key, '{', JSON_TALL);
    json_put_string(w, "options", answer->options + (*answer->options == ' '));
    put_standing(w, answer->contenders.items);
    json_put_parameters(w, scenario->parameters.items, scenario->parameters.count);
    json_put_exact(w);
    json_put_texts(w, "edges", answer->edges.items, answer->edges.count);
    if (scenario->runs.count > 0) {
        json_put_summaries(w, "summary", catalog, 0, summarise);
    } else {
        json_open(w, "summary", '{', JSON_TALL);
        for (size_t i = 0; i < answer->figures.count; i++) {
            const Ruling *own = &answer->figures.items[i];
            bool is_new = true;
            for (const Ruling *earlier = answer->figures.items; earlier < own; earlier++)
                is_new &= strcmp(earlier->figure, own->figure) != 0;
            if (is_new)
                json_put_summary(w, own->figure, own->summary);
        }
        json_close(w, '}');
    }
    json_close(w, '}');
}

static void put_contenders(JsonWriter *w, const char *key, const Answer *answer,
                           Standing standing) {
    json_open(w, key, '[', JSON_TALL);
    for (const Contender *own = answer->contenders.items;
         own < answer->contenders.items + answer->contenders.count; own++)
        if (own->standing == standing) {
            json_open(w, NULL, '{', JSON_TALL);
            json_put_parameters(w, own->parameters, own->parameter_count);
            json_put_exact(w);
            put_standing(w, own);
            json_put_summary(w, "objective", own->objective);
            json_put_summary(w, "difference", own->difference);
            json_close(w, '}');
        }
    json_close(w, ']');
}

static void put_answer(JsonWriter *w, const Catalog *catalog, const Answer *answer) {
    static const char *const finishes[FINISH_INTERRUPTED + 1] = {
        [FINISH_DECIDED] = "decided",
        [FINISH_OUT_OF_BUDGET] = "budget",
        [FINISH_OUT_OF_REPLICATIONS] = "replications",
        [FINISH_INTERRUPTED] = "interrupted"};
    const bool has_best = answer->contenders.items[0].standing == STANDING_BEST;
    if (!has_best)
        json_put_real(w, "best", NAN);
    put_first(w, has_best ? "best" : "nearest_miss", catalog, answer);
    put_contenders(w, "runners_up", answer, STANDING_RUNNER_UP);
    put_contenders(w, "undecided", answer, STANDING_UNDECIDED);
    put_contenders(w, "open", answer, STANDING_OPEN);
    json_open(w, "decision", '{', JSON_TALL);
    json_put_string(w, answer->maximizes ? "maximize" : "minimize", answer->objective);
    json_put_texts(w, "require", answer->requirements.items, answer->requirements.count);
    json_put_real(w, "tolerance", answer->tolerance);
    json_put_integer(w, "budget", answer->budget);
    assert((size_t)answer->finish < COUNT_OF(finishes));
    json_put_string(w, "end", finishes[answer->finish]);
    put_flag(w, "tried_all", !answer->has_searched);
    json_put_integer(w, "explored", (int64_t)answer->explored_count);
    json_put_integer(w, "contenders", (int64_t)answer->contender_count);
    json_put_integer(w, "unrun", (int64_t)answer->unrun_count);
    json_put_integer(w, "dropped", (int64_t)answer->failed_count);
    json_close(w, '}');
    json_put_integer(w, "total_runs", total_runs(answer));
}

void json_put_findings(JsonWriter *w, const Catalog *catalog) {
    const Findings *findings = catalog->experiment->provenance.findings;
    if (findings && findings->answer)
        put_answer(w, catalog, findings->answer);
    if (!findings || findings->expectations.count == 0)
        return;
    json_open(w, "claims", '[', JSON_TALL);
    for (size_t i = 0; i < findings->expectations.count; i++)
        put_ruling(w, NULL, &findings->expectations.items[i]);
    json_close(w, ']');
}
