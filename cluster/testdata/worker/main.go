// Worker stands in for erlab. Built with cgo, it is dynamically linked, as
// erlab is after a plain go install.
package main

import (
	"fmt"
	"net"
	"os"
	"strings"
	"time"
)

func main() {
	server, err := net.Dial("tcp", strings.TrimPrefix(os.Args[3], "passthrough:///"))
	if err == nil {
		defer server.Close()
		err = os.WriteFile("/blobs/"+os.Args[7], nil, 0o666)
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	fmt.Println("ready for shards")
	time.Sleep(time.Hour)
}
