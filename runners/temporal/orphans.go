package temporal

import (
	"context"
	"strings"
	"time"

	"go.temporal.io/api/serviceerror"
	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/sdk/client"
)

// answerTimeout is how long a live driver may take to answer a query.
const answerTimeout = 12 * time.Second

// endOrphans terminates the workflows of drivers that were killed. Nothing
// else would: their shards on the workers wait for workflows that no one runs,
// and hold their slots. It returns the number of other drivers that are alive.
func (r *Runner) endOrphans(ctx context.Context) (live int) {
	for queue, workflows := range r.running(ctx) {
		switch {
		case queue == r.session.Queue:
		case r.answers(ctx, workflows[0]):
			live++
		default:
			r.terminate(ctx, workflows, "its driver is gone")
		}
	}
	return live
}

// running lists the open workflows by driver. Where that is not allowed, it
// lists none.
func (r *Runner) running(ctx context.Context) map[string][]string {
	byDriver := map[string][]string{}
	request := &workflowservice.ListWorkflowExecutionsRequest{Query: "WorkflowType = '" + workflowName + "' AND ExecutionStatus = 'Running'"}
	for {
		page, err := r.server.client.ListWorkflow(ctx, request)
		for _, open := range page.GetExecutions() {
			if queue := open.GetTaskQueue(); strings.HasPrefix(queue, driverQueuePrefix) {
				byDriver[queue] = append(byDriver[queue], open.GetExecution().GetWorkflowId())
			}
		}
		if request.NextPageToken = page.GetNextPageToken(); err != nil || len(request.NextPageToken) == 0 {
			return byDriver
		}
	}
}

// answers asks a workflow something that only its driver can tell. In doubt,
// the driver is taken to be alive.
func (r *Runner) answers(ctx context.Context, workflow string) bool {
	deadline := time.Now().Add(answerTimeout)
	for time.Now().Before(deadline) {
		asked, cancel := context.WithDeadline(ctx, deadline.Add(time.Second))
		_, err := r.server.client.QueryWorkflow(asked, workflow, "", client.QueryTypeStackTrace)
		silent := asked.Err() != nil || is[*serviceerror.DeadlineExceeded](err) ||
			is[*serviceerror.FailedPrecondition](err) || is[*serviceerror.WorkflowNotReady](err)
		cancel()
		if !silent || ctx.Err() != nil {
			return true
		}
		time.Sleep(200 * time.Millisecond)
	}
	_, err := r.server.client.CheckHealth(ctx, nil)
	return err != nil
}

func (r *Runner) terminate(ctx context.Context, workflows []string, reason string) {
	for _, id := range workflows {
		// It may have ended by itself; else the next driver tries again.
		_ = r.server.client.TerminateWorkflow(ctx, id, "", reason)
	}
}
