package notionmock

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// DefaultTemplateDelay is how long after its answer a request's template is applied (unconfirmed).
const DefaultTemplateDelay = 5 * time.Second

// templateJob is a template that Notion has promised to apply.
type templateJob struct {
	due          time.Time
	actor        *user
	from, target *page
	// sent is what a create wrote, and nil for an update.
	sent *pageVersion
}

// AddTemplate adds a template to a table. It is a page that no query shows, titled with
// the name. Give it cells, an icon and a body through Colleague.
func (s *Server) AddTemplate(dataSourceID, name string, isDefault bool) (pageID string) {
	alter(s, dataSourceID, func(source *dataSource) {
		c := s.colleagueCall()
		version := &pageVersion{since: c.now, edited: c.now, editedBy: c.actor, parent: source, cells: map[slot]*cell{titleSlot: {text: plainSpans(name)}}}
		template := &page{entry: c.newEntry(), pageVersion: version, history: []*pageVersion{version}}
		s.objects[template.id], source.templates, pageID = template, append(source.templates, template), template.id
		if isDefault {
			source.defaultTemplate = template
		}
	})
	return pageID
}

// SetTemplateDelay replaces DefaultTemplateDelay for later requests. It passes on the mock's clock.
func (s *Server) SetTemplateDelay(delay time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.templateDelay = delay
}

func (c *call) templatesOf(source *dataSource) []*page {
	return slices.DeleteFunc(slices.Clone(source.templates), func(p *page) bool { return p.trashed || p.parent != source || !c.canSee(p) })
}

// listTemplates answers with no "object" key.
func (c *call) listTemplates() object {
	source, wanted := c.findDataSource(c.path.key("data_source_id")), c.pagingFromQuery(maxPageSize)
	if c.failed() {
		return nil
	}
	listed := slices.DeleteFunc(c.templatesOf(source), func(p *page) bool {
		return !strings.Contains(strings.ToLower(c.plainText(p.title())), strings.ToLower(c.query.Get("name")))
	})
	shown, next := pageOf(c, listed, wanted, func(p *page) string { return p.id })
	templates := renderEach(shown, func(p *page) object {
		return object{{"id", p.id}, {"name", c.plainText(p.title())}, {"is_default", p == source.defaultTemplate}}
	})
	return object{{"templates", templates}, {"has_more", next != ""}, {"next_cursor", nullIfEmpty(next)}}
}

// readCreateTemplate returns nil if the create has no template.
func (c *call) readCreateTemplate(parent node) *page {
	template := c.readTemplate(parent, "none", "default", "template_id")
	for _, key := range []string{"children", "content", "markdown"} {
		if in := c.body.key(key); template != nil && in.given && in.raw != "" {
			in.reject("not present beside a template")
		}
	}
	return template
}

// readUpdateTemplate returns nil if the update has no template.
func (c *call) readUpdateTemplate(parent node) *page {
	template := c.readTemplate(parent, "default", "template_id")
	for _, key := range []string{"icon", "cover"} {
		if in := c.body.key(key); template != nil && in.given {
			in.reject("not present beside a template")
		}
	}
	return template
}

// readTemplate takes any page that the token can reach.
func (c *call) readTemplate(parent node, kinds ...string) *page {
	in := c.body.key("template")
	if !in.given {
		return nil
	}
	readZone(in.key("timezone"))
	switch in.key("type").oneOf(kinds...) {
	case "template_id":
		return c.findPage(in.only("type", "template_id", "timezone").key("template_id"))
	case "default":
		in.only("type", "timezone")
		if source, ok := parent.(*dataSource); ok && slices.Contains(c.templatesOf(source), source.defaultTemplate) {
			return source.defaultTemplate
		}
		c.refuse("No default template is configured for this data source.")
	default:
		in.only("type")
	}
	return nil
}

func (c *call) queueTemplate(from, target *page, sent *pageVersion) {
	if from != nil {
		c.templateJobs = append(c.templateJobs, templateJob{c.now.Add(c.templateDelay), c.actor, from, target, sent})
	}
}

// applyDueTemplates catches up with the clock, so that the mock needs no timers.
func (s *Server) applyDueTemplates() {
	now := s.Now()
	s.templateJobs = slices.DeleteFunc(s.templateJobs, func(job templateJob) bool {
		if job.due.After(now) {
			return false
		}
		(&call{Server: s, now: job.due, actor: job.actor}).applyTemplate(job)
		return true
	})
}

// applyTemplate fills what is empty. After a create that means what the create left empty,
// so a value written during the delay is overwritten (unconfirmed), and so is one sent as empty.
func (c *call) applyTemplate(job templateJob) {
	from, p := job.from, job.target
	own := cmp.Or(job.sent, p.pageVersion)
	var writes []cellWrite
	for _, col := range schemaUnder(p.parent) {
		if from.parent == p.parent && !(value{cell: *from.cell(col)}).isEmpty() && (value{cell: *own.cell(col)}).isEmpty() {
			copied := *from.cell(col)
			copied.options, copied.related = col.heldOptions(copied.options), slices.Clone(copied.related)
			writes = append(writes, cellWrite{col, &copied})
		}
	}
	version := c.edit(p)
	if own.icon == nil {
		version.icon = cmp.Or(from.icon, version.icon)
	}
	if job.sent != nil && own.cover == nil {
		version.cover = cmp.Or(from.cover, version.cover)
	}
	c.store(p, writes)
	p.appendBodyOf(from)
}

func (p *page) appendBodyOf(template *page) {
	p.body = slices.Concat(p.body, template.body)
}
