package provider

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/vmihailenco/msgpack/v5"
)

// longList carries a data source's list past the framework, which holds several
// copies of a result at once, in forms that are thirty times its encoded size.
// Each element is encoded as it is made, and the list is put into the response last.
type longList struct {
	attribute string
	elements  []msgpack.RawMessage
}

type longListKey struct{}

// startLongList makes the attribute an empty list in the response to this call.
func startLongList(ctx context.Context, attribute string) (*longList, error) {
	list, ok := ctx.Value(longListKey{}).(*longList)
	if !ok {
		return nil, errors.New("the provider was not started through NewServer")
	}
	list.attribute, list.elements = attribute, []msgpack.RawMessage{}
	return list, nil
}

func (l *longList) add(element tftypes.Value) error {
	encoded, err := tfprotov6.NewDynamicValue(element.Type(), element)
	l.elements = append(l.elements, encoded.MsgPack)
	return err
}

func (l *longList) spliceInto(state *tfprotov6.DynamicValue) error {
	var object map[string]msgpack.RawMessage
	err := msgpack.Unmarshal(state.MsgPack, &object)
	if err != nil {
		return err
	}
	if object[l.attribute], err = msgpack.Marshal(l.elements); err != nil {
		return err
	}
	l.elements = nil
	state.MsgPack, err = msgpack.Marshal(object)
	return err
}
