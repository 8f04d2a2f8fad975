/* The virtual machine's command. */
#include "modes.h"
#include "sol/support/platform.h"

static Status run_model(const Request *request) {
    Plan plan;
    Status status = plan_make(&plan, request);
    if (status == STATUS_DONE && !request->shows_data)
        status = is_experiment(request) ? run_experiment(request, &plan) : run_once(request, &plan);
    plan_free(&plan);
    return status;
}

int main(int argc, char **argv) {
    char **arguments = platform_start(argc, argv);
    Request request;
    Status status = STATUS_DONE;
    if (request_parse(&request, argc > 0 ? argv[0] : "", arguments, &status))
        status = request.merges ? merge_shards(&request) : run_model(&request);
    request_free(&request);
    return platform_finish(status);
}
