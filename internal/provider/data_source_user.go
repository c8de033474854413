package provider

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

var (
	userLookup = dataSource{
		name:        "notion_user",
		description: "One person or bot, by one of `id`, `email` and `name`. With none of them, it is the token's own user.",
		arguments: map[string]schema.Attribute{
			"id": schema.StringAttribute{Optional: true, Computed: true,
				MarkdownDescription: "The user's ID. It is the only way to find a guest."},
			"email": schema.StringAttribute{Optional: true, Computed: true,
				MarkdownDescription: "A member's e-mail address, in any letter case. It needs a connection that may read user information including e-mail addresses."},
			"name": schema.StringAttribute{Optional: true, Computed: true,
				MarkdownDescription: "A member's or bot's whole name, in any letter case. It is an error if several have it."},
		},
		results:  foundUserAttributes,
		validate: validateUserSearch,
		read:     lookUpUser,
	}

	usersLookup = dataSource{
		name: "notion_users",
		description: "The workspace's members and bots. Notion leaves guests out. " +
			"It needs a connection that may read user information; a personal access token cannot list users.",
		results: map[string]schema.Attribute{"users": foundList("The users, in order of name.", foundUserAttributes)},
		read:    lookUpUsers,
	}

	foundUserAttributes = map[string]schema.Attribute{
		"id":         computedText("The user's ID, as a people column takes it."),
		"name":       computedText("The name shown in Notion, if there is one."),
		"email":      computedText("The e-mail address. Null for a bot, and if the connection may not read addresses."),
		"type":       computedText("`person` or `bot`."),
		"avatar_url": computedText("The link to the user's picture, if there is one."),
	}
	foundUserType = terraformType(typeOfAttributes(foundUserAttributes))

	userSearchKeys = []string{"id", "email", "name"}
)

func validateUserSearch(config object, diags *diag.Diagnostics) {
	var given []string
	for _, name := range config.set(userSearchKeys...) {
		if config[name].IsKnown() { // an unknown value may turn out null
			given = append(given, name)
		}
	}
	if len(given) > 1 {
		reportInvalid(diags, problem.Location{Attribute: given[1]}, fmt.Errorf("it is set together with %s. Keep one of id, email and name", given[0]))
	}
	notBlank := func(text string) error {
		if strings.TrimSpace(text) == "" {
			return errors.New("it is empty. Give it a value or, for the token's own user, leave it out")
		}
		return nil
	}
	checkText(config, "id", checkID, diags)
	checkText(config, "email", notBlank, diags)
	checkText(config, "name", notBlank, diags)
}

func lookUpUser(ctx context.Context, finder *lookup.Finder, config object, diags *diag.Diagnostics) object {
	search := lookup.UserSearch{Email: strings.TrimSpace(config.text("email")), Name: strings.TrimSpace(config.text("name"))}
	search.ID, _ = notion.ParseID(config.text("id")) // validation has reported a wrong one
	user, err := finder.User(ctx, search)
	argument := ""
	if given := config.set(userSearchKeys...); len(given) > 0 {
		argument = given[0]
	}
	reportLookupError(diags, argument, "Cannot find the user", err)
	return foundUserFields(user)
}

func lookUpUsers(ctx context.Context, finder *lookup.Finder, _ object, diags *diag.Diagnostics) object {
	users, err := finder.Users(ctx)
	reportLookupError(diags, "", "Cannot list the users", err)
	return object{"users": foundListValue(users, foundUserType, foundUserFields)}
}

func foundUserFields(user notion.User) object {
	return object{
		"id": text(user.ID), "name": text(user.Name), "email": text(user.Person.Email), "type": text(user.Type),
		"avatar_url": text(notion.StripSignatures(user.AvatarURL)),
	}
}
