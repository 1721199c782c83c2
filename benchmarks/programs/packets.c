/* Frames packets into a ring buffer with byte stuffing and a CRC, then parses them back. */

#define FLAG 0x7E
#define ESCAPE 0x7D
#define RING_SIZE 64
#define LONGEST 24

static unsigned char ring[RING_SIZE], head, tail;

static struct {
  enum { HUNTING, IN_FRAME, ESCAPED } state;
  unsigned char length, data[LONGEST + 2];
  unsigned int good, bad, sum;
} receiver;

static void put(unsigned char byte) {
  ring[head] = byte;
  head = (head + 1) & (RING_SIZE - 1);
}

static void put_escaped(unsigned char byte) {
  if (byte == FLAG || byte == ESCAPE) {
    put(ESCAPE);
    byte ^= 0x20;
  }
  put(byte);
}

static unsigned int crc16(const unsigned char *data, unsigned char length) {
  unsigned int crc = 0xFFFF;
  unsigned char bit;
  while (length--) {
    crc ^= *data++;
    for (bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xA001 : crc >> 1;
  }
  return crc;
}

static void send(const unsigned char *data, unsigned char length, unsigned char damage) {
  unsigned int crc = crc16(data, length) ^ damage;
  unsigned char i;
  put(FLAG);
  for (i = 0; i < length; i++) put_escaped(data[i]);
  put_escaped(crc & 0xFF);
  put_escaped(crc >> 8);
  put(FLAG);
}

static void end_frame(void) {
  unsigned char i;
  if (crc16(receiver.data, receiver.length) != 0) {
    receiver.bad++;
    return;
  }
  receiver.good++;
  for (i = 0; i < receiver.length - 2; i++) receiver.sum += receiver.data[i];
}

static void receive(unsigned char byte) {
  if (byte == FLAG) {
    if (receiver.state == IN_FRAME && receiver.length > 2) end_frame();
    receiver.state = IN_FRAME;
    receiver.length = 0;
    return;
  }
  switch (receiver.state) {
    case HUNTING:
      return;
    case IN_FRAME:
      if (byte != ESCAPE) break;
      receiver.state = ESCAPED;
      return;
    case ESCAPED:
      byte ^= 0x20;
      receiver.state = IN_FRAME;
  }
  if (receiver.length < sizeof receiver.data) receiver.data[receiver.length++] = byte;
  else receiver.state = HUNTING;
}

int main(void) {
  unsigned char payload[LONGEST], length, i, next = 0x70;
  unsigned int sum = 0;

  head = tail = 0;
  receiver.state = HUNTING;
  receiver.good = receiver.bad = receiver.sum = 0;
  for (length = 1; length <= LONGEST; length++) {
    unsigned char damaged = length % 6 == 0;
    for (i = 0; i < length; i++) {
      payload[i] = next += 7;
      if (!damaged) sum += next;
    }
    send(payload, length, damaged);
    for (; tail != head; tail = (tail + 1) & (RING_SIZE - 1)) receive(ring[tail]);
  }
  return receiver.good != 20 || receiver.bad != 4 || receiver.sum != sum;
}
