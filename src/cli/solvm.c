/* The virtual machine's command. */
#include "modes.h"
#include "sol/support/platform.h"

static Status run_model(const Request *request) {
    Plan plan;
    Status status = plan_make(&plan, request);
    if (status == STATUS_DONE)
        status = is_experiment(request) ? run_experiment(request, &plan) : run_once(request, &plan);
    plan_free(&plan);
    return status;
}

int main(int argc, char **argv) {
    Request request;
    Status status = STATUS_DONE;
    platform_report_failed_writes();
    if (request_parse(&request, argv + (argc > 0), &status))
        status = request.merges ? merge_shards(&request) : run_model(&request);
    request_free(&request);
    return (int)status;
}
