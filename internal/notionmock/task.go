package notionmock

import (
	"net/http"

	"github.com/google/uuid"
)

// queueTask answers 202 for work that is already done. The first poll finds that it succeeded.
func (c *call) queueTask(operation string, result object) object {
	id := "task_" + undashed(uuid.NewString())
	task := object{
		{"object", "async_task"}, {"id", id}, {"status_url", apiOrigin + "/v1/async_tasks/" + id},
		{"created_time", c.now.Format(utcLayout)}, {"operation", object{{"surface", "rest"}, {"name", operation}}},
	}
	c.tasks[id] = task.with(field{"status", "succeeded"}, field{"result", result})
	c.status = http.StatusAccepted
	return task.with(field{"status", "queued"}, field{"poll_after_seconds", 2})
}

func (c *call) getTask() object {
	id := c.path.key("task_id").text()
	if c.tasks[id] == nil {
		c.notFound("async task", id)
	}
	return c.tasks[id]
}
