package temporal

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/ory/dockertest/v3"
	"github.com/ory/dockertest/v3/docker"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/internal/toy"
)

// containers returns a rig on two workers in real containers, and their ids
// and the server's by role.
func containers(t *testing.T) (toy.Rig, *docker.Client, map[string]string) {
	dial(t)
	must(0, shared.fleet.Resize(t.Context(), 2))(t)
	engine := must(dockertest.NewPool(""))(t).Client
	ours := docker.ListContainersOptions{All: true, Filters: map[string][]string{"label": {fmt.Sprint("erlab.pid=", os.Getpid())}}}
	ids := map[string]string{}
	for _, container := range must(engine.ListContainers(ours))(t) {
		ids[container.Labels["erlab.role"]] = container.ID
	}
	return drive(t, shared.blobs, Options{Build: containerBuild, Slots: 2, Heartbeat: 3 * time.Second}), engine, ids
}

// survive runs a sum, strikes while both workers are in the middle of a term,
// and checks that no finished term runs again. strike gets the role of the
// worker that holds the sum itself, and may return a step to take once the
// sum has been started anew.
func survive(t *testing.T, rig toy.Rig, strike func(parent string) (afterRetry func())) {
	s := toy.Sum{Name: t.Name(), Terms: 16, Gate: 4}
	outcome := make(chan runners.Outcome, 1)
	go func() { outcome <- rig.Run(t, s.Shard())[0] }()
	rig.AwaitGate(t, s, 2)
	parent := "worker-1"
	if toy.Journal(rig.Dir, s)["sum on worker-2"] > 0 {
		parent = "worker-2"
	}
	afterRetry := strike(parent)
	must(0, toy.Open(rig.Dir, s))(t)
	if afterRetry != nil {
		toy.Await(t, "the sum is retried", func() bool {
			journal := toy.Journal(rig.Dir, s)
			return journal["sum on worker-1"]+journal["sum on worker-2"] > 1
		})
		afterRetry()
	}
	o := <-outcome
	if rig.Expect(t, s.Shard(), o, s.Want()); afterRetry != nil && !o.Retried {
		t.Error("the outcome hides the retry")
	}
	rig.ExpectNoRepeats(t, s)
}

func TestAKilledWorker(t *testing.T) {
	rig, engine, ids := containers(t)
	survive(t, rig, func(parent string) func() {
		must(0, engine.KillContainer(docker.KillContainerOptions{ID: ids[parent]}))(t)
		return func() {}
	})
}

func TestAPausedWorker(t *testing.T) {
	rig, engine, ids := containers(t)
	survive(t, rig, func(parent string) func() {
		must(0, engine.PauseContainer(ids[parent]))(t)
		return func() { must(0, engine.UnpauseContainer(ids[parent]))(t) }
	})
}

func TestARestartedServer(t *testing.T) {
	rig, engine, ids := containers(t)
	survive(t, rig, func(string) func() {
		must(0, engine.RestartContainer(ids["server"], 0))(t)
		return nil
	})
}

func TestAShardThatKillsEveryWorkerFailsAlone(t *testing.T) {
	rig, _, _ := containers(t)
	// Batched in twos, so term 2 goes down with term 1.
	s := toy.Sum{Name: "fatal", Exits: 1}
	var shards []runners.Shard
	for n := 1; n <= 8; n++ {
		shards = append(shards, s.Term(n))
		shards[n-1].Small = true
	}
	outcomes := rig.Run(t, shards...)
	if err := outcomes[0].Err; err == nil || !strings.Contains(err.Error(), "the worker died") {
		t.Errorf("the fatal shard: %v", err)
	}
	for i := 1; i < len(shards); i++ {
		rig.Expect(t, shards[i], outcomes[i], toy.Number(i+1))
	}
}
