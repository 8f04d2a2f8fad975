/* The virtual machine's command. */
#include "cli/decide/decide.h"
#include "sol/support/platform.h"

static Status run_model(Request *request) {
    Plan plan;
    Status status = plan_make(&plan, request);
    if (status == STATUS_DONE)
        status = carry_out(request, &plan);
    plan_free(&plan);
    return status;
}

int main(int argc, char **argv) {
    char **arguments = platform_start(argc, argv);
    Request request;
    Status status = STATUS_DONE;
    if (request_parse(&request, argc > 0 ? argv[0] : "", arguments, &status))
        status = request.merges ? merge_and_judge(&request) : run_model(&request);
    request_free(&request);
    return platform_finish(status);
}
