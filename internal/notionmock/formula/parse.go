package formula

type nodeKind int

const (
	propertyNode nodeKind = iota
	stringNode
	numberNode
	wordNode
	unaryNode
	binaryNode
	ternaryNode
	callNode
	// methodNode is x.f(y), which means f(x, y).
	methodNode
)

type node struct {
	kind     nodeKind
	text     string
	operands []*node
}

var precedence = map[string]int{
	"or": 1, "||": 1, "and": 2, "&&": 2, "==": 3, "!=": 3, "<": 4, "<=": 4, ">": 4, ">=": 4,
	"+": 5, "-": 5, "*": 6, "/": 6, "%": 6, "^": 7,
}

type parser struct {
	rest []token
	lost bool
}

// parse returns nil for syntax that it does not know.
func parse(tokens []token) *node {
	p := &parser{rest: tokens}
	root := p.expression()
	if p.lost || len(p.rest) > 0 {
		return nil
	}
	return root
}

func (p *parser) peek() string {
	if p.lost || len(p.rest) == 0 || p.rest[0].kind == propertyToken {
		return ""
	}
	return p.rest[0].text
}

func (p *parser) next() token {
	if len(p.rest) == 0 {
		p.lost = true
		return token{kind: symbolToken}
	}
	t := p.rest[0]
	p.rest = p.rest[1:]
	return t
}

func (p *parser) accept(text string) bool {
	if p.peek() != text {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.lost = true
	}
}

func (p *parser) expression() *node {
	condition := p.binary(1)
	if !p.accept("?") {
		return condition
	}
	then := p.expression()
	p.expect(":")
	return &node{kind: ternaryNode, text: "if", operands: []*node{condition, then, p.expression()}}
}

func (p *parser) binary(weakest int) *node {
	left := p.unary()
	for precedence[p.peek()] >= weakest {
		operator := p.next().text
		binds := precedence[operator] + 1
		if operator == "^" {
			binds--
		}
		left = &node{kind: binaryNode, text: operator, operands: []*node{left, p.binary(binds)}}
	}
	return left
}

func (p *parser) unary() *node {
	operator := p.peek()
	isCall := len(p.rest) > 1 && p.rest[1].text == "("
	if operator == "-" || operator == "!" || (operator == "not" && !isCall) {
		p.next()
		return &node{kind: unaryNode, text: operator, operands: []*node{p.unary()}}
	}
	subject := p.primary()
	for p.accept(".") {
		name := p.next()
		p.lost = p.lost || name.kind != wordToken
		p.expect("(")
		subject = &node{kind: methodNode, text: name.text, operands: append([]*node{subject}, p.arguments()...)}
	}
	return subject
}

func (p *parser) primary() *node {
	if p.accept("(") {
		inner := p.expression()
		p.expect(")")
		return inner
	}
	switch t := p.next(); t.kind {
	case propertyToken:
		return &node{kind: propertyNode, text: t.text}
	case stringToken:
		return &node{kind: stringNode, text: t.text}
	case numberToken:
		return &node{kind: numberNode, text: t.text}
	case wordToken:
		if p.accept("(") {
			return &node{kind: callNode, text: t.text, operands: p.arguments()}
		}
		return &node{kind: wordNode, text: t.text}
	default:
		p.lost = true
		return nil
	}
}

func (p *parser) arguments() []*node {
	if p.accept(")") {
		return nil
	}
	arguments := []*node{p.expression()}
	for p.accept(",") {
		arguments = append(arguments, p.expression())
	}
	p.expect(")")
	return arguments
}
