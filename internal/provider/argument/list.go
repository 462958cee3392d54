package argument

import (
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"

	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

// List is all the arguments of a resource or a data source.
type List []Argument

// Texts holds the text of each argument that is set, by its name.
type Texts map[reconcile.Argument]string

// Named finds an argument.
func (all List) Named(name reconcile.Argument) (Argument, bool) {
	if i := slices.IndexFunc(all, func(a Argument) bool { return a.Name == name }); i >= 0 {
		return all[i], true
	}
	return Argument{}, false
}

// With keeps the arguments that have any of the roles.
func (all List) With(role Role) List {
	return slices.DeleteFunc(slices.Clone(all), func(a Argument) bool { return !a.Is(role) })
}

// Fill sets each argument's field.
func (all List) Fill(values object.Object) {
	for _, a := range all {
		if a.Is(Required) && a.kind == text && !values.Get(a.Name).IsKnown() {
			a.fill(NotKnown)
		} else {
			a.fill(a.TextIn(values))
		}
	}
}

// Unknown lists the arguments that are not known until apply.
func (all List) Unknown(values object.Object) []reconcile.Argument {
	var unknown []reconcile.Argument
	for _, a := range all {
		if !values.Get(a.Name).IsKnown() {
			unknown = append(unknown, a.Name)
		}
	}
	return unknown
}

// Texts leaves out the secrets.
func (all List) Texts(values object.Object) Texts {
	texts := Texts{}
	for _, a := range all {
		if a.Is(Secret) {
			continue
		}
		if text := a.TextIn(values); text != "" {
			texts[a.Name] = text
		}
	}
	return texts
}

// Restore is the reverse of Texts.
func (all List) Restore(values object.Object, texts Texts) {
	for _, a := range all {
		if !a.Is(Secret) {
			a.SetIn(values, texts[a.Name])
		}
	}
}

// KeepSpelling takes the prior value of each argument that was only respelt, so
// that the plan shows no diff for it. It reports whether any diff is left.
func (all List) KeepSpelling(planned, prior object.Object) (differs bool) {
	for _, a := range all {
		now, before := planned.Get(a.Name), prior.Get(a.Name)
		bothSet := now.IsKnown() && !now.IsNull() && !before.IsNull()
		switch {
		case bothSet && a.kind == group, now.Equal(before):
		case bothSet && a.TextIn(planned) == a.TextIn(prior):
			planned.Set(a.Name, before)
		default:
			differs = true
		}
	}
	return differs
}

// Validate checks each value by itself.
func (all List) Validate(values object.Object, diags *diag.Diagnostics) {
	for _, a := range all {
		_, err := a.parse(values)
		if err != nil && a.Is(Secret) {
			diags.AddError("Invalid "+string(a.Name), report.Sentence(err.Error()))
		} else if err != nil {
			diags.AddAttributeError(report.Path(a.Name), "Invalid "+string(a.Name), report.Sentence(err.Error()))
		}
	}
}

// Schema adds the arguments to a schema of computed attributes. One that shares
// its name with an attribute is filled in if it is left out. The framework's
// attribute types are interchangeable, so data sources take these too.
func (all List) Schema(attributes map[string]schema.Attribute) map[string]schema.Attribute {
	for _, a := range all {
		if outer, inner, nested := strings.Cut(string(a.Name), "."); nested {
			parent, _ := attributes[outer].(schema.SingleNestedAttribute)
			parent.Attributes[inner] = a.schema(false)
		} else {
			attributes[outer] = a.schema(attributes[outer] != nil)
		}
	}
	return attributes
}

func (a Argument) schema(computed bool) schema.Attribute {
	required := a.Is(Required)
	switch a.kind {
	case flag:
		return schema.BoolAttribute{Required: required, Optional: !required, Computed: computed, MarkdownDescription: a.description}
	case number:
		return schema.Int64Attribute{Required: required, Optional: !required, Computed: computed, MarkdownDescription: a.description}
	case group:
		return schema.SingleNestedAttribute{Optional: true, Attributes: map[string]schema.Attribute{}, MarkdownDescription: a.description}
	case text:
	}
	attribute := schema.StringAttribute{
		Required:            required,
		Optional:            !required,
		Computed:            computed,
		Sensitive:           a.Is(Secret),
		MarkdownDescription: a.description,
	}
	if a.fallback != "" {
		attribute.Computed, attribute.Default = true, stringdefault.StaticString(a.fallback)
	}
	return attribute
}
