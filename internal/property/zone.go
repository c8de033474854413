package property

import (
	_ "embed" // the names of the zones
	"slices"
	"strings"
	"sync"
	"time"
)

// knownZones lists IANA's zones from before America/Coyhaique. Notion's own list is fixed, and lacks that one.
//
//go:embed zones.txt
var knownZones string

func notionKnowsZone(name string) bool {
	return slices.Contains(zoneList(), name)
}

var zoneList = sync.OnceValue(func() []string { return strings.Fields(knownZones) })

// fractionalZones have between them every offset in use that is not a whole hour.
var fractionalZones = []string{
	"Pacific/Marquesas", "America/St_Johns", "Asia/Tehran", "Asia/Kabul", "Asia/Kolkata", "Asia/Kathmandu", "Asia/Yangon",
	"Australia/Eucla", "Australia/Darwin", "Australia/Adelaide", "Australia/Lord_Howe", "Pacific/Chatham",
}

// inOneOffset returns the same instants in a form that Notion keeps. It gives the end's clock time
// the start's offset, and reads the clock time as UTC if no zone has that offset.
func inOneOffset(start, end moment) (moment, moment) {
	zone := time.UTC
	if someZoneHas(start.offset(), start, end) {
		zone = time.FixedZone("", start.offset())
	}
	return moment{Time: start.In(zone)}, moment{Time: end.In(zone)}
}

func someZoneHas(offset int, start, end moment) bool {
	const hour = 3600
	if offset%hour == 0 {
		return offset >= -12*hour && offset <= 14*hour
	}
	return slices.ContainsFunc(fractionalZones, func(name string) bool {
		zone, err := loadZone(name)
		return err == nil && moment{Time: start.In(zone)}.offset() == offset && moment{Time: end.In(zone)}.offset() == offset
	})
}
