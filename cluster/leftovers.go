package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"github.com/gofrs/flock"
)

const (
	fleetLabel = "erlab.fleet"
	roleLabel  = "erlab.role"
	// These say whose a fleet is.
	hostLabel = "erlab.host"
	pidLabel  = "erlab.pid"
	lockLabel = "erlab.lock"
)

// An owner holds a lock on a file for as long as its process lives. The system
// frees it however the process ends, and unlike a process's number it is never
// taken over by another.
type owner struct {
	id   string
	lock *flock.Flock
}

func lockName(id string) string { return "erlab-fleet-" + id + ".lock" }

func newOwner() (*owner, error) {
	id := strings.ToLower(rand.Text()[:10])
	path, err := filepath.Abs(filepath.Join(os.TempDir(), lockName(id)))
	if err != nil {
		return nil, err
	}
	o := &owner{id, flock.New(path, flock.SetPermissions(0o644))}
	if err := o.lock.Lock(); err != nil {
		return nil, fmt.Errorf("mark the fleet as in use: %w", err)
	}
	return o, nil
}

func (o *owner) labels() map[string]string {
	return map[string]string{fleetLabel: o.id, hostLabel: host(), pidLabel: strconv.Itoa(os.Getpid()), lockLabel: o.lock.Path()}
}

func (o *owner) release() {
	_ = o.lock.Close()
	removeFiles(o.lock.Path())
}

// temporaryBlobs lies beside the lock, so that it is found after a kill.
func temporaryBlobs(lock string) string { return strings.TrimSuffix(lock, ".lock") + "-blobs" }

func removeFiles(lock string) {
	_ = os.RemoveAll(temporaryBlobs(lock))
	_ = os.Remove(lock)
}

func host() string {
	name, _ := os.Hostname()
	return name
}

// abandoned reports whether the run that made a fleet is known to be over. A
// fleet that was started from another host is not ours to judge.
func abandoned(labels map[string]string) bool {
	if labels[hostLabel] != host() || filepath.Base(labels[lockLabel]) != lockName(labels[fleetLabel]) {
		return false
	}
	lock := flock.New(labels[lockLabel], flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	if errors.Is(err, fs.ErrNotExist) {
		// The temporary folder was emptied, perhaps under a live run.
		pid, err := strconv.Atoi(labels[pidLabel])
		return err == nil && !alive(pid)
	}
	return free
}

func alive(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return runtime.GOOS == "windows" || !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// removeLeftovers removes the fleets of runs that were killed. It never fails:
// another run may be removing them too.
func (e *engine) removeLeftovers(ctx context.Context) {
	fleets := map[string]map[string]string{}
	containers, _ := e.containers(ctx, fleetLabel)
	for _, container := range containers {
		fleets[container.Labels[fleetLabel]] = container.Labels
	}
	networks, _ := e.networks(fleetLabel)
	for _, network := range networks {
		fleets[network.Labels[fleetLabel]] = network.Labels
	}
	for id, labels := range fleets {
		if abandoned(labels) && e.removeFleet(id) == nil {
			removeFiles(labels[lockLabel])
			e.note("removed fleet " + id + ", which a killed run had left")
		}
	}
}
