package provider

import (
	"bytes"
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

// spliceInto encodes the list once, into a buffer that never has to grow.
func (l *longList) spliceInto(state *tfprotov6.DynamicValue) error {
	var object map[string]msgpack.RawMessage
	if err := msgpack.Unmarshal(state.MsgPack, &object); err != nil {
		return err
	}
	delete(object, l.attribute)
	const longestListHeader = 5
	size := len(state.MsgPack) + longestListHeader
	for _, element := range l.elements {
		size += len(element)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size))
	encoder := msgpack.NewEncoder(buffer)
	err := errors.Join(encoder.EncodeMapLen(len(object)+1), encoder.EncodeMulti(l.attribute, l.elements))
	for name, value := range object {
		err = errors.Join(err, encoder.EncodeMulti(name, value))
	}
	state.MsgPack, l.elements = buffer.Bytes(), nil
	return err
}
